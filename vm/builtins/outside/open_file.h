// A file that MOO code has open, and the way that its bytes become strings.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "vm/runtime/call.h"

namespace mood {

// The mode given to file_open(): four letters, such as "r-tn" or "a+bf", one for each field below.
struct FileMode {
  static std::optional<FileMode> parse(std::string_view letters);

  bool reads() const { return access == 'r' || updates; }
  bool writes() const { return access != 'r' || updates; }

  char access = 'r';       // 'r' to read, 'w' to write or 'a' to append.
  bool updates = false;    // '+' to both read and write, or else '-'.
  bool is_binary = false;  // 'b' to use binary strings, or 't' for text.
  bool flushes = false;    // 'f' to flush after every write, or else 'n'.
};

struct OpenFile {
  enum class Read : std::uint8_t { Done, Ended, TooLong, OutOfTime };

  // Opens the file with `mode`. A pipe or a device is refused, so that the server never waits on
  // one. On failure it returns false, with errno set.
  bool open(const std::string& path);

  // This and read() replace the contents of `bytes`. Read::Ended means that there was nothing to
  // read: errno then says why, or is 0 at the end of the file.
  Read read_line(const Call& call, std::string& bytes) const;
  // Reads up to `count` bytes. In a text file in UTF-8 mode, it reads a few more if that is needed
  // to complete the last character.
  Read read(const Call& call, std::size_t count, std::string& bytes) const;
  // Goes past the next line, however long it is.
  Read skip_line(const Call& call) const;

  // Makes a MOO string of bytes that were read: a binary string in binary mode, and otherwise only
  // the printable characters.
  Value decode(std::string bytes, Text text) const;

  std::string name;
  FileMode mode;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream{nullptr, std::fclose};
};

}  // namespace mood
