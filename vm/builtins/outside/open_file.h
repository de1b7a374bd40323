// A file that MOO code has open, and the way that its bytes become strings.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "vm/runtime/call.h"

namespace mood {

// Four letters, such as "r-tn" or "a+bf".
struct FileMode {
  static std::optional<FileMode> parse(std::string_view letters);

  bool reads() const { return access == 'r' || updates; }
  bool writes() const { return access != 'r' || updates; }

  char access = 'r';  // Or 'w' or 'a'.
  bool updates = false;
  bool is_binary = false;
  bool flushes = false;
};

struct OpenFile {
  enum class Read : std::uint8_t { Done, Ended, TooLong, OutOfTime };

  // Never waits: a pipe or a device is refused. False, with errno set, on failure.
  bool open(const std::string& path);

  // Each replaces `bytes`. Ended means that there were none: errno says why, or is 0.
  Read read_line(const Call& call, std::string& bytes) const;
  // In a UTF-8 text file, it reads on to the end of the last character.
  Read read(const Call& call, std::size_t count, std::string& bytes) const;
  // Goes past the next line, however long it is.
  Read skip_line(const Call& call) const;

  // A binary string, or for a text file the printable characters alone.
  Value decode(std::string bytes, Text text) const;

  std::string name;
  FileMode mode;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream{nullptr, std::fclose};
};

}  // namespace mood
