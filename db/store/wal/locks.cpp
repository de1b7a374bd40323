#include "db/store/wal/locks.h"

namespace mood {
namespace {

// A connection that uses the log holds a shared lock on these bytes of the file until it closes.
constexpr off_t kConnectionLocksAt = 0x4000'0002;
constexpr off_t kConnectionLockBytes = 510;
// In the index, these stand for the writer, the WAL checkpoint, recovery and five readers.
constexpr off_t kLogLocksAt = 120;
constexpr off_t kLogLockBytes = 8;

bool is_locked_elsewhere(const RawFile& file, off_t start, off_t length) {
  struct flock range = lock_range(F_WRLCK, start, length);
  return ::fcntl(file.descriptor(), F_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

}  // namespace

struct flock lock_range(short type, off_t start, off_t length) {
  struct flock range{};
  range.l_type = type;
  range.l_whence = SEEK_SET;
  range.l_start = start;
  range.l_len = length;
  return range;
}

bool is_open_elsewhere(const RawFile& file) {
  return is_locked_elsewhere(file, kConnectionLocksAt, kConnectionLockBytes);
}

bool is_log_used_elsewhere(const RawFile& index) {
  return is_locked_elsewhere(index, kLogLocksAt, kLogLockBytes);
}

}  // namespace mood
