// Tells from a path what an operator has named: a world, one of its side files, or a slip for one.
//
// A *side file* is one that mood or SQLite keeps beside a world, under the world's name with a
// suffix, such as "world.sqlite-wal".
#pragma once

#include <optional>
#include <string>

namespace mood {

// Each reads only the start of the file, and is false if it cannot.
bool is_world_file(const std::string& path);
bool is_textdump_file(const std::string& path);

// Throws Failure if a new file at `path` would take the name of a world that is being served, or of
// any world's side file, whether or not that file exists at present.
void refuse_reserved_name(const std::string& path);

// The world in the same folder that `path` is most likely to be a slip for, if there is one.
std::optional<std::string> near_world(const std::string& path);

}  // namespace mood
