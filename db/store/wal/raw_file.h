// A file that is open for reading its bytes as they lie on disk, without SQLite.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace mood {

// Closing any descriptor of a file drops all the POSIX locks that the process has on that file. So
// while SQLite has a world or its "-shm" open in this process, a RawFile of either must stay open.
class RawFile {
 public:
  RawFile() = default;
  // A file that cannot be opened behaves as an empty one, but is_open() is false.
  explicit RawFile(const std::filesystem::path& path);
  RawFile(RawFile&& other) noexcept;
  RawFile& operator=(RawFile&& other) noexcept;
  ~RawFile();

  bool is_open() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }
  std::uint64_t size() const;
  // Gives fewer bytes than `count` if the file ends first, or cannot be read.
  std::string read(std::uint64_t offset, std::size_t count) const;

 private:
  int descriptor_ = -1;
};

// What a path names, compared with a file that is open. If the system cannot say, as when a folder
// may not be searched, the answer is Same.
enum class Naming : std::uint8_t { Same, Another, Nothing };
Naming what_is_at(const std::filesystem::path& path, int descriptor);

// SQLite's files hold most numbers with the highest byte first. `bytes` must have those asked for.
std::uint64_t big_endian(std::string_view bytes, std::size_t offset, std::size_t count = 4);

}  // namespace mood
