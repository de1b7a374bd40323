// Why a dump, a tree or a transcript cannot be read or written.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace mood {

inline std::string locate(std::string_view file, std::size_t line) {
  return std::string(file) + ":" + std::to_string(line);
}

// Its message is ready to show as it is: "world.db:1208: expected a number, found `abc'".
class FileError : public std::runtime_error {
 public:
  FileError(std::string_view file, std::string_view cause)
      : std::runtime_error(std::string(file) + ": " + std::string(cause)) {}
  FileError(std::string_view file, std::size_t line, std::string_view cause)
      : FileError(locate(file, line), cause) {}
};

}  // namespace mood
