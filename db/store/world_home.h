// Holds the path at which a served world belongs, and finds a place for it when its files are lost.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "db/store/file_lock.h"
#include "db/store/file_watch.h"

namespace mood {

// A world's *home* is the path that it was opened at. When its files are lost (file_watch.h), the
// store writes it from memory into a new file, "PATH.rescued-N". That file moves home if home is
// *free*: if nothing is there, or only the world's own file that has lost its log. Otherwise the
// world is *displaced*, and is served from the new file until home is free.
class WorldHome {
 public:
  // Locks the world, and readies its files for SQLite. Throws StoreError if it is missing, is no
  // world, or has a server already.
  WorldHome(const std::filesystem::path& path, Log& log);

  FileWatch& watch() { return watch_; }
  // Where the world is now.
  const std::filesystem::path& path() const { return refuge_ ? *refuge_ : home_; }
  // While the world is displaced, a sentence that says so and what to do. Otherwise "".
  std::string displacement() const;
  // Whether the world is displaced, and there is now a free home with room for it.
  bool can_return();

  // Makes the lock's file again if it has gone. Returns false if it cannot.
  bool keep_lock();

  // The name for a new file. If the world's folder has gone too, this makes it again. It does the
  // same for the process's working folder, and then moves into that.
  std::filesystem::path new_file_name();
  // Makes that file the world, and clears away the old one. Nothing may write the old one again.
  void settle(const std::filesystem::path& new_file);

 private:
  // The file that home names, or would name if it is a symbolic link whose target has gone.
  std::filesystem::path target() const;
  bool move_home(const std::filesystem::path& new_file, bool replaces);
  void warn_of_rescued_files() const;

  std::filesystem::path home_;
  std::filesystem::path first_target_;  // Absolute, and with links followed, as at the start.
  std::filesystem::path working_folder_;
  Log& log_;
  FileLock lock_;
  bool has_warned_of_lock_ = false;
  std::optional<std::filesystem::path> refuge_;  // The world's file while it is displaced.
  std::optional<FileLock> refuge_lock_;
  FileWatch watch_;
};

}  // namespace mood
