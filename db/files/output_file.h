// Writes a file so that a reader, or a crash, finds either the old one or the whole new one.
#pragma once

#include <string>
#include <string_view>

#include "db/files/file_error.h"

namespace mood {

// It writes to a temporary file beside `path`, which the destructor removes unless finish() has
// renamed it. A pipe, a device and "-", which is standard output, are written directly. Every
// function but the destructor throws FileError.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  bool is_direct() const { return temporary_.empty(); }
  // The file that finish() will replace. If a symbolic link was named, this is its target.
  const std::string& target() const { return path_; }

  void write(std::string_view bytes);
  // Syncs the file, gives it its name, and syncs its directory.
  void finish();

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::string path_;
  std::string temporary_;  // Empty if `path_` is written directly, and after finish().
  int descriptor_ = -1;
};

}  // namespace mood
