// A folder that lasts for one test, and a log that remembers.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include "db/diagnostics/log.h"
#include "db/files/file_error.h"

namespace mood::test {

inline std::string read_file(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

class Scratch {
 public:
  Scratch() : root_(std::filesystem::temp_directory_path() / "mood-test-XXXXXX") {
    if (mkdtemp(root_.data()) == nullptr) {
      throw std::runtime_error("cannot make a scratch folder");
    }
    root_ = std::filesystem::canonical(root_);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  std::string path(std::string_view name) const { return root_ + "/" + std::string(name); }
  std::filesystem::path operator/(std::string_view name) const { return path(name); }
  bool has(std::string_view name) const { return std::filesystem::exists(path(name)); }
  bool is_empty() const { return std::filesystem::is_empty(root_); }

  std::set<std::string> names() const {
    std::set<std::string> found;
    for (const auto& entry : std::filesystem::directory_iterator(root_)) {
      found.insert(entry.path().filename());
    }
    return found;
  }

  // Returns the file's path.
  std::string write(std::string_view name, std::string_view bytes) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

  std::string read(std::string_view name) const { return read_file(path(name)); }

 private:
  std::string root_;
};

struct TextLog : Log {
  void write(Severity /*severity*/, std::string_view message) override {
    text.append(message) += '\n';
  }

  std::string text;
};

// The message of the FileError that the action throws, or "accepted".
template <typename Action>
std::string refusal_of(Action action) {
  try {
    action();
  } catch (const FileError& error) {
    return error.what();
  }
  return "accepted";
}

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// Replaces the first `part`, which must be there.
inline std::string with(std::string text, std::string_view part, std::string_view replacement) {
  return text.replace(text.find(part), part.size(), replacement);
}

}  // namespace mood::test
