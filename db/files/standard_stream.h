// The name that stands for standard input or output where a file is named.
#pragma once

#include <string>
#include <string_view>

namespace mood {

// A file that really has this name can be given as "./-".
constexpr std::string_view kStandardStream = "-";

// What messages call a file that is read, and one that is written.
inline std::string input_name(const std::string& path) {
  return path == kStandardStream ? "standard input" : path;
}
inline std::string output_name(const std::string& path) {
  return path == kStandardStream ? "standard output" : path;
}

}  // namespace mood
