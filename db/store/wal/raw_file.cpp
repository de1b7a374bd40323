#include "db/store/wal/raw_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "db/diagnostics/invariant.h"

namespace mood {

RawFile::RawFile(const std::filesystem::path& path)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {}

RawFile::RawFile(RawFile&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

RawFile& RawFile::operator=(RawFile&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

RawFile::~RawFile() {
  if (is_open()) {
    ::close(descriptor_);
  }
}

std::uint64_t RawFile::size() const {
  struct stat status{};
  return ::fstat(descriptor_, &status) == 0 ? static_cast<std::uint64_t>(status.st_size) : 0;
}

std::string RawFile::read(std::uint64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  const ssize_t got = ::pread(descriptor_, bytes.data(), count, static_cast<off_t>(offset));
  bytes.resize(static_cast<std::size_t>(std::max<ssize_t>(got, 0)));
  return bytes;
}

Naming what_is_at(const std::filesystem::path& path, int descriptor) {
  struct stat named{};
  if (::stat(path.c_str(), &named) != 0) {
    return errno == ENOENT || errno == ENOTDIR ? Naming::Nothing : Naming::Same;
  }
  struct stat opened{};
  const bool is_same = ::fstat(descriptor, &opened) == 0 && opened.st_dev == named.st_dev &&
                       opened.st_ino == named.st_ino;
  return is_same ? Naming::Same : Naming::Another;
}

std::uint64_t big_endian(std::string_view bytes, std::size_t offset, std::size_t count) {
  MOOD_ASSERT(offset + count <= bytes.size());
  std::uint64_t value = 0;
  for (const char byte : bytes.substr(offset, count)) {
    value = value << 8 | static_cast<unsigned char>(byte);
  }
  return value;
}

}  // namespace mood
