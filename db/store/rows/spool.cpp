#include "db/store/rows/spool.h"

#include <fcntl.h>
#include <unistd.h>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "db/store/sql/error.h"

namespace mood {

namespace {

constexpr std::size_t kMostBytesInMemory = std::size_t{4} * 1024 * 1024;

int open_nameless_file(const std::filesystem::path& folder) {
  int descriptor = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor < 0) {  // Not every file system has O_TMPFILE.
    std::string name = folder / ".mood-commit-XXXXXX";
    descriptor = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor >= 0) {
      unlink(name.c_str());
    }
  }
  return descriptor;
}

}  // namespace

Spool::~Spool() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
}

void Spool::append(std::string_view part) {
  if (bytes_in_memory_ + part.size() > kMostBytesInMemory && write_out(part)) {
    parts_.push_back({part.size()});
  } else {
    bytes_in_memory_ += part.size();
    parts_.push_back({part.size(), std::string(part)});
  }
}

bool Spool::write_out(std::string_view part) {
  if (descriptor_ < 0) {
    descriptor_ = open_nameless_file(folder_);
  }
  if (pwrite(descriptor_, part.data(), part.size(), static_cast<off_t>(bytes_in_file_)) !=
      std::ssize(part)) {
    return false;
  }
  bytes_in_file_ += part.size();
  return true;
}

void Spool::read(const std::function<void(std::string_view)>& visit) const {
  std::string buffer;
  off_t offset = 0;
  for (const Part& part : parts_) {
    if (part.bytes.size() == part.size) {
      visit(part.bytes);
      continue;
    }
    buffer.resize(part.size);
    if (pread(descriptor_, buffer.data(), part.size, offset) != std::ssize(buffer)) {
      throw StoreError("cannot read a commit back from " + folder_.string() + ": " +
                       std::generic_category().message(errno));
    }
    offset += std::ssize(buffer);
    visit(buffer);
  }
}

}  // namespace mood
