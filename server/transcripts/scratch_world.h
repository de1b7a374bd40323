// Throwaway world files, made from a store, a textdump or a tree that is only read.
#pragma once

#include <filesystem>
#include <string>

namespace mood {
class Log;
}

namespace mood::transcripts {

class ScratchWorld {
 public:
  // Throws if the source cannot be read.
  ScratchWorld(const std::string& source, Log& log);

  // Makes a new world file with the source's contents, and returns its path. It replaces the
  // previous copy, which must have been closed.
  std::filesystem::path fresh_copy() const;

 private:
  // A temporary folder that only this user can read. The destructor removes it and its contents.
  struct Folder {
    Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

    std::filesystem::path path;
  };

  Folder folder_;
  std::filesystem::path original_ = folder_.path / "original.sqlite";
};

}  // namespace mood::transcripts
