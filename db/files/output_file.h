// Writes a file so that a reader, or a crash, finds either the old one or the whole new one.
#pragma once

#include <string>
#include <string_view>

#include "db/files/file_error.h"

namespace mood {

// It writes to a temporary file beside `path`, which the destructor removes unless finish() has
// renamed it. Every function but the destructor throws FileError.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  // Syncs the file, gives it its name, and syncs its directory.
  void finish();

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::string path_;
  std::string temporary_;  // Empty if `path_` is a pipe or a device, which is written directly.
  int descriptor_ = -1;
};

}  // namespace mood
