#include "db/store/room_gauge.h"

#include <sys/statvfs.h>

#include "db/store/sql/error.h"

namespace mood {

namespace {

constexpr Int kGaugeMebibyte = Int{1} << 20;
constexpr Int kNotableGrowth = kGaugeMebibyte / 16;
// A tenth of the disk, within these bounds, is kept for the write-ahead log and for wizards.
constexpr Int kReserveDivisor = 10;
constexpr Int kLeastReserve = 8 * kGaugeMebibyte;
constexpr Int kGreatestReserve = 128 * kGaugeMebibyte;
// For a moment, a large group is on the disk twice beside the file: in its spool and in the log.
constexpr Int kPassingCopies = 2;
// DiskRoom::margin is the limit, or the reserve, divided by this.
constexpr Int kMarginDivisor = 16;

}  // namespace

RoomGauge::RoomGauge(Database& database, std::filesystem::path folder)
    : folder_(std::move(folder)),
      count_pages_(database,
                   "SELECT page_count * page_size, freelist_count * page_size "
                   "FROM pragma_page_count, pragma_freelist_count, pragma_page_size") {}

bool RoomGauge::is_out_of_date() const {
  return being_written_ >= kNotableGrowth;
}

// If the file cannot be read just now, the estimates go on standing in for it.
void RoomGauge::measure(Int history_bytes) {
  try {
    if (count_pages_.with().step()) {
      reusable_ = std::min(count_pages_.integer(1) + history_bytes, count_pages_.integer(0));
      used_ = count_pages_.integer(0) - reusable_;
      being_written_ = 0;
    }
  } catch (const StoreError&) {
    being_written_ = std::min(being_written_, kNotableGrowth - 1);
  }
  count_pages_.reset();
}

std::optional<RoomGauge::Disk> RoomGauge::look_at_disk() const {
  struct statvfs disk{};
  if (statvfs(folder_.c_str(), &disk) != 0 || disk.f_blocks == 0) {
    return std::nullopt;
  }
  return Disk{static_cast<Int>(disk.f_bavail * disk.f_frsize),
              std::clamp(static_cast<Int>(disk.f_blocks * disk.f_frsize) / kReserveDivisor,
                         kLeastReserve, kGreatestReserve)};
}

Int RoomGauge::room_for_history(Int limit_bytes) const {
  const auto share_of = [this](Int left, Int bound) {
    return std::max((left - gathering_) / 2, bound / kMarginDivisor);
  };
  Int room = limit_bytes > 0 ? share_of(limit_bytes - used_, limit_bytes) : DiskRoom().bytes;
  if (const std::optional<Disk> disk = look_at_disk()) {
    room = std::min(
        room, share_of(std::max<Int>(disk->free - disk->reserve, 0) + reusable_, disk->reserve));
  }
  return room;
}

DiskRoom RoomGauge::room(Int limit_bytes) const {
  DiskRoom room;
  if (limit_bytes > 0) {
    room = {limit_bytes - used_, limit_bytes / kMarginDivisor};
  }
  if (const std::optional<Disk> disk = look_at_disk()) {
    const auto [free, reserve] = *disk;
    // The file's free pages can take the final copy, but not the passing ones.
    const Int bytes = std::min((free - reserve + reusable_) / (kPassingCopies + 1),
                               (free - (reserve / 2)) / kPassingCopies);
    if (bytes < room.bytes) {
      room = {bytes, free > reserve / 2 ? reserve / kMarginDivisor : 0, true};
    }
  }
  room.bytes -= gathering_ + being_written_;
  return room;
}

}  // namespace mood
