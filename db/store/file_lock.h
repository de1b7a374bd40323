// The lock that lets one holder at a time write a world file, and is released if its process dies.
#pragma once

#include <filesystem>
#include <string_view>

#include "db/store/wal/raw_file.h"

namespace mood {

// The lock is on "PATH-lock", since the world's own file is SQLite's to lock. Someone may delete
// that file, so the holder also claims the name as its own by a lock on the folder.
class FileLock {
 public:
  static constexpr std::string_view kSuffix = "-lock";

  // Does not wait: throws StoreError if the lock is held already.
  explicit FileLock(std::filesystem::path path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  // Also keeps out a holder that reaches the world's present file by another name, such as a hard
  // link. Throws StoreError if there is one. The lock must then outlive SQLite's use of the file
  // (see RawFile).
  void cover_file(const std::filesystem::path& file);

  // Whether the lock's file still has its name. If not, renew() makes another, and throws
  // StoreError if it cannot.
  bool is_in_place() const;
  void renew();

  static bool is_held(const std::filesystem::path& path);

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
  RawFile folder_;
  RawFile file_;
};

}  // namespace mood
