// Finds what is wrong with a stopped world's write-ahead log, before SQLite acts on it.
//
// SQLite commits by appending to the *log* ("-wal"). Each *frame* there is one page with a
// checksum, and the last frame of a commit is marked. A *WAL checkpoint* copies the pages into the
// world's file, after which the log starts over. The *index* ("-shm") says how far the log goes.
//
// After a crash SQLite applies the log as far as its checksums hold, to whatever file has the
// world's name, and says nothing. So a damaged log loses commits silently, and a log that meets
// another file ruins it. This folder reads the files by itself (raw_file.h, formats.h) to find
// both, the second with the help of a *stamp* (stamp.h).
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace mood {

struct LogFault {
  enum class Kind : std::uint8_t {
    Loss,     // Commits are missing, because the log is damaged, cut short or gone.
    Spent,    // The log is damaged, but the file holds all that was in it.
    Foreign,  // The log is of another file, or of another state of this one.
  };

  Kind kind = Kind::Loss;
  // How much of the log may be applied to the file. With 0, the file must be read alone.
  std::uint64_t sound_bytes = 0;
  std::string sentence;  // For an operator: what is wrong, and how much is missing.
};

// Changes nothing. `path` must be the world's real path and not a link to it, and this process must
// not have it open in SQLite (see RawFile).
std::optional<LogFault> find_log_fault(const std::filesystem::path& path);

}  // namespace mood
