#include "db/store/faulty_log.h"

#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "db/store/follower.h"
#include "db/store/side_files.h"
#include "db/store/sql/error.h"
#include "db/store/wal/log_fault.h"
#include "db/store/wal/raw_file.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// Makes a synced copy, or leaves none and returns why not.
std::error_code keep_copy(const fs::path& from, const fs::path& to) {
  std::error_code error;
  if (fs::copy_file(from, to, error) && ::fsync(RawFile(to).descriptor()) != 0) {
    error.assign(errno, std::generic_category());
  }
  if (error) {
    ::unlink(to.c_str());
  }
  return error;
}

// A log is of use only with the file that it continues, which the server is about to change. So
// that is copied too, if there is room. Returns what to tell the operator.
std::string keep_damaged_log(const fs::path& world, const LogFault& fault) {
  const fs::path log = side_file(world, "-wal");
  const std::string kept = numbered_name(world, "damaged").string();
  if (const std::error_code error = keep_copy(log, kept + "-wal")) {
    throw StoreError(fault.sentence + "; cannot keep it as " + kept + "-wal: " + error.message());
  }
  const bool has_file =
      fault.kind == LogFault::Kind::Loss && has_room_for_copy(world) && !keep_copy(world, kept);
  sync_directory_of(world);
  // What lies beyond the sound part would be found again after the next crash.
  if (::truncate(log.c_str(), static_cast<off_t>(fault.sound_bytes)) != 0) {
    fail_on_file(log, errno);
  }
  return ". The log is kept as " + kept + "-wal" +
         (has_file ? ", and the file as it was as " + kept : "");
}

}  // namespace

void set_faulty_log_aside(const fs::path& path, Log& log) {
  const fs::path world = side_file(path, "");
  const std::optional<LogFault> fault = find_log_fault(world);
  if (!fault) {
    return;
  }
  refuse_followed_world(world, fault->sentence + ". ");
  if (fault->kind == LogFault::Kind::Foreign) {
    log.warning("STARTING: " + fault->sentence + ". The log is kept as " +
                set_orphaned_log_aside(world).string() + ", and the file is served as it is");
    return;
  }
  const bool has_log = is_name_taken(side_file(world, "-wal"));
  log.error("DAMAGE: " + fault->sentence + (has_log ? keep_damaged_log(world, *fault) : ""));
  ::unlink(side_file(world, "-shm").c_str());
}

}  // namespace mood
