// Names, examines and renames a world's file and those that lie beside it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace mood {

// The path of a file that accompanies `path`, given a suffix such as "-wal". If `path` is a
// symbolic link, that file lies beside the link's target.
std::filesystem::path side_file(const std::filesystem::path& path, std::string_view suffix);
// The folder that holds the file, which is "." for a bare name.
std::filesystem::path folder_of(const std::filesystem::path& file);

// Whether anything has this name, even a symbolic link to nothing.
bool is_name_taken(const std::filesystem::path& path);
// The first of "PATH.word-1", "PATH.word-2" and so on that is not taken, nor its "-wal".
std::filesystem::path numbered_name(const std::filesystem::path& path, std::string_view word);

// Tells a world's file from a copy of it, and from a later file of the same name.
struct FileIdentity {
  bool operator==(const FileIdentity&) const = default;

  std::uint64_t inode = 0;
  std::int64_t birth_seconds = 0;
  std::int64_t birth_nanoseconds = 0;
};

// All 0 if there is no such file. The time of birth is 0 if the file system keeps none.
FileIdentity identity_of(const std::filesystem::path& path);

// Whether a copy of the file would take less than half of the free space on its disk.
bool has_room_for_copy(const std::filesystem::path& file);

// The rest throw StoreError.
[[noreturn]] void fail_on_file(const std::filesystem::path& path, int cause);
// Syncs the directory that holds `file`, which makes its creation, removal or renaming durable.
void sync_directory_of(const std::filesystem::path& file);
// Renames a file, but not if `to` exists.
void rename_to_new(const std::filesystem::path& from, const std::filesystem::path& to);
// Renames any log that another file of this name left, which SQLite would otherwise replay into
// the next. Returns the log's new name, or an empty path if there was none.
std::filesystem::path set_orphaned_log_aside(const std::filesystem::path& path);

}  // namespace mood
