// Reads a table's rows and checks their checksums, a batch ahead of whoever uses them.
#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>
#include <span>
#include <thread>
#include <vector>

#include "db/store/codec/bytes.h"
#include "db/store/sql/database.h"

namespace mood {

// If there is more than one batch, the later ones are read on another thread. That takes about as
// long as building a world from the rows, and so hides most of what the checksums cost.
class RowFeed {
 public:
  // The query's last column must be the checksum of the `width` before it.
  RowFeed(Statement& query, std::size_t width) : query_(query), scratch_(width + 1) {}
  RowFeed(const RowFeed&) = delete;
  RowFeed& operator=(const RowFeed&) = delete;
  ~RowFeed();

  // Fills in the next row, without its checksum, or returns false. Throws StoreError.
  bool next(std::span<Column> row);
  // Whether the latest row matches its checksum.
  bool is_intact() const { return is_intact_; }
  // Call it before using the database for anything else, which is then safe until next().
  void wait_until_idle();

 private:
  bool take_batch();
  void work();
  void fill() noexcept;

  ByteWriter batch_;
  ByteReader unread_{std::string_view()};
  bool is_intact_ = true;
  bool has_begun_ = false;

  // These belong to the other thread while `is_filling_` is set.
  Statement& query_;
  std::vector<Column> scratch_;
  ByteWriter coming_;
  bool is_at_end_ = false;
  std::exception_ptr failure_;

  std::mutex mutex_;  // Guards `is_filling_` and `is_closing_`.
  std::condition_variable changed_;
  bool is_filling_ = false;
  bool is_closing_ = false;
  std::thread thread_;
};

}  // namespace mood
