// Works out how near a world's file is to the operator's limit, or to filling its disk.
#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <utility>

#include "db/store/rows/disk_room.h"
#include "db/store/sql/database.h"

namespace mood {

// The file is measured only while the writer is free. In between, the gauge goes by estimates of
// what tasks have added.
class RoomGauge {
 public:
  RoomGauge(Database& database, std::filesystem::path folder);

  // Notes bytes that the next group will add, and that a group has been cut.
  void note_added(Int bytes) { gathering_ = std::max<Int>(gathering_ + bytes, 0); }
  void note_cut() { being_written_ += std::exchange(gathering_, 0); }
  void note_nothing_gathering() { gathering_ = 0; }

  // Whether enough has been written since measure() that the estimates should be replaced.
  bool is_out_of_date() const;
  // Call it only while the writer is free. The history gives way to the world, so its bytes count
  // as free.
  void measure(Int history_bytes);

  // With 0 there is no limit but the disk.
  DiskRoom room(Int limit_bytes) const;
  // How large the history may be: half of what the world has left, but never quite nothing.
  Int room_for_history(Int limit_bytes) const;

 private:
  struct Disk {
    Int free = 0;
    Int reserve = 0;  // What is kept for the write-ahead log and for wizards.
  };
  std::optional<Disk> look_at_disk() const;

  std::filesystem::path folder_;
  Statement count_pages_;
  Int used_ = 0;      // The bytes of the file's pages that are in use,
  Int reusable_ = 0;  // and of those that are free.
  Int gathering_ = 0;
  Int being_written_ = 0;
};

}  // namespace mood
