#include "vm/builtins/outside/open_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "db/value/binary.h"
#include "db/value/characters.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

using Read = OpenFile::Read;

constexpr mode_t kNewFilePermissions = 0666;
constexpr std::size_t kChunkBytes = 65'536;
constexpr int kMostContinuationBytes = 3;

int flags_for(FileMode mode) {
  int flags = O_CLOEXEC | O_NONBLOCK | O_NOCTTY;
  if (mode.updates) {
    flags |= O_RDWR;
  } else {
    flags |= mode.reads() ? O_RDONLY : O_WRONLY;
  }
  if (mode.access != 'r') {
    flags |= O_CREAT | (mode.access == 'w' ? O_TRUNC : O_APPEND);
  }
  return flags;
}

// Passes each byte of the next line, including its newline, to `keep`. If `keep` returns false, the
// line is too long.
template <typename Keep>
Read scan_line(const Call& call, std::FILE* stream, Keep keep) {
  errno = 0;
  for (std::size_t count = 0;; ++count) {
    if (count % kChunkBytes == 0 && call.out_of_time()) {
      return Read::OutOfTime;
    }
    const int byte = getc_unlocked(stream);
    if (byte == EOF) {
      return count == 0 ? Read::Ended : Read::Done;
    }
    if (!keep(static_cast<char>(byte))) {
      return Read::TooLong;
    }
    if (byte == '\n') {
      return Read::Done;
    }
  }
}

// Reads the rest of a UTF-8 character that `bytes` may end in the middle of.
void finish_character(std::FILE* stream, std::string& bytes) {
  if (static_cast<unsigned char>(bytes.back()) < ascii::kLimit) {
    return;
  }
  for (int count = 0; count < kMostContinuationBytes; ++count) {
    const int byte = std::getc(stream);
    if (byte == EOF) {
      std::clearerr(stream);
      return;
    }
    if (!utf8::is_continuation(static_cast<char>(byte))) {
      std::ungetc(byte, stream);
      return;
    }
    bytes += static_cast<char>(byte);
  }
}

}  // namespace

std::optional<FileMode> FileMode::parse(std::string_view letters) {
  const auto is_among = [&](std::size_t index, std::string_view choices) {
    return choices.find(letters[index]) != std::string_view::npos;
  };
  if (letters.size() != 4 || !is_among(0, "rwa") || !is_among(1, "+-") || !is_among(2, "tb") ||
      !is_among(3, "fn")) {
    return std::nullopt;
  }
  return FileMode{letters[0], letters[1] == '+', letters[2] == 'b', letters[3] == 'f'};
}

bool OpenFile::open(const std::string& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) {
    errno = ENOTSUP;
    return false;
  }
  const int descriptor = ::open(path.c_str(), flags_for(mode), kNewFilePermissions);
  if (descriptor < 0) {
    return false;
  }
  if (mode.access == 'a' && !mode.updates) {
    ::lseek(descriptor, 0, SEEK_END);
  }
  const std::string letters = std::string(1, mode.access) + (mode.updates ? "+" : "");
  stream.reset(::fdopen(descriptor, letters.c_str()));
  if (!stream) {
    ::close(descriptor);
  }
  return stream != nullptr;
}

Read OpenFile::read_line(const Call& call, std::string& bytes) const {
  const std::size_t max_bytes = longest_reasonable_string(call);
  bytes.clear();
  return scan_line(call, stream.get(), [&](char byte) {
    bytes += byte;
    return bytes.size() <= max_bytes || byte == '\n';
  });
}

Read OpenFile::skip_line(const Call& call) const {
  return scan_line(call, stream.get(), [](char /*byte*/) { return true; });
}

Read OpenFile::read(const Call& call, std::size_t count, std::string& bytes) const {
  bytes.clear();
  errno = 0;
  for (bool has_more = true; has_more && bytes.size() < count;) {
    const std::size_t start = bytes.size();
    const std::size_t wanted = std::min(count - start, kChunkBytes);
    bytes.resize(start + wanted);
    const std::size_t got = std::fread(&bytes[start], 1, wanted, stream.get());
    bytes.resize(start + got);
    has_more = got == wanted;
    if (bytes.size() > longest_reasonable_string(call)) {
      return Read::TooLong;
    }
    if (call.out_of_time()) {
      return Read::OutOfTime;
    }
  }
  if (bytes.empty()) {
    return Read::Ended;
  }
  if (bytes.size() == count && !mode.is_binary && call.text().mode() == StringMode::Utf8) {
    finish_character(stream.get(), bytes);
  }
  return Read::Done;
}

Value OpenFile::decode(std::string bytes, Text text) const {
  if (mode.is_binary) {
    return to_binary_string(bytes);
  }
  std::erase_if(bytes, [&](unsigned char byte) {
    return byte >= ascii::kLimit ? text.mode() == StringMode::Bytes : byte < ' ' || byte > '~';
  });
  return text.admit(bytes);
}

}  // namespace mood
