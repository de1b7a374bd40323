// Remembers what a world has exported, so that a later export knows what it may replace.
//
// An export never writes to the world, which a server may have open. So the digests of what it
// wrote (db/files/digest.h) go in a side file, "WORLD-exports". Its first line names the world by
// its *identity*, a random note, so that another world at the same path does not inherit it. Each
// further line has a digest, and then a digest of the path that was written, the newest line first.
// Losing the file loses nothing: the next export only keeps more aside than it needed to.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/store/reading/image.h"

namespace mood {

// Adds an identity to the notes of a world that is about to be made.
void give_identity(Notes& notes);

class ExportRecord {
 public:
  static constexpr std::string_view kSuffix = "-exports";

  ExportRecord(const std::string& world, const Notes& notes);

  // Whether the digest is of a recent export, or of the tree that the world was imported from.
  bool knows(const std::string& digest) const;
  // Replaces the file atomically, and takes turns with other processes. Throws std::runtime_error.
  void add(const std::string& destination, const std::vector<std::string>& digests) const;

 private:
  // The lines after the first, or none if the file is missing or another world's.
  std::vector<std::string> read_entries() const;

  std::string path_;
  std::string heading_;
  std::vector<std::string> imported_;
};

}  // namespace mood
