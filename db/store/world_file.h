// Making, moving, mending and removing world files. Each function throws StoreError.
#pragma once

#include <filesystem>
#include <functional>

#include "db/store/reading/image.h"
#include "db/store/sql/error.h"

namespace mood {

class Database;

// Stores an image as a new world file, which appears whole or not at all and never replaces an
// existing file. A task whose `sequence` is 0 is given its position in the image instead.
void create_world_file(const std::filesystem::path& path, const WorldImage& image,
                       const Progress& progress = {});
// The same, but `fill` is given the empty tables to write.
void create_world_file(const std::filesystem::path& path,
                       const std::function<void(Database&)>& fill);

// Gives `replacement`, a file in the same folder, the world's name. The old file and its log are
// kept as "PATH.aside-N", which is returned; the path is empty if there was no old file. The caller
// must hold the world's lock.
std::filesystem::path replace_world_file(const std::filesystem::path& path,
                                         const std::filesystem::path& replacement);

// These three refuse a world that a server has open, and the first two one that Litestream has.
// move_world_file_aside() returns the new name, "PATH.aside-N".
std::filesystem::path move_world_file_aside(const std::filesystem::path& path);
void remove_world_file(const std::filesystem::path& path);
// Takes the rows of a file of the present schema as they are, whatever their checksums say.
void accept_hand_edits(const std::filesystem::path& path);

// Whether a server has the world open at this moment.
bool is_world_in_use(const std::filesystem::path& path);

}  // namespace mood
