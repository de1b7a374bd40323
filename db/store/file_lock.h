// The lock that lets one holder at a time write a world file, and is released if its process dies.
#pragma once

#include <filesystem>
#include <string_view>

namespace mood {

// The path of a file that accompanies `path`, given a suffix such as "-wal". If `path` is a
// symbolic link, that file lies beside the link's target.
std::filesystem::path side_file(const std::filesystem::path& path, std::string_view suffix);

// The lock is on "PATH-lock", since the world's own file is SQLite's to lock.
class FileLock {
 public:
  static constexpr std::string_view kSuffix = "-lock";

  // Does not wait: throws StoreError if the lock is held already.
  explicit FileLock(const std::filesystem::path& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  static bool is_held(const std::filesystem::path& path);

 private:
  std::filesystem::path lock_path_;
  int descriptor_ = -1;
};

}  // namespace mood
