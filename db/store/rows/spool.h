// Holds a long run of bytes in parts, in a file with no name once they would crowd memory.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace mood {

class Spool {
 public:
  // The file goes in `folder`.
  explicit Spool(std::filesystem::path folder) : folder_(std::move(folder)) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  // If the disk will not take the part, it stays in memory: there is no other copy of it.
  void append(std::string_view part);
  // Gives each part in order. Throws StoreError if the file cannot be read.
  void read(const std::function<void(std::string_view)>& visit) const;

 private:
  struct Part {
    std::size_t size = 0;
    std::string bytes;  // Empty if the part is in the file, after those before it that are.
  };

  bool write_out(std::string_view part);

  std::filesystem::path folder_;
  std::vector<Part> parts_;
  std::size_t bytes_in_memory_ = 0;
  std::size_t bytes_in_file_ = 0;
  int descriptor_ = -1;
};

}  // namespace mood
