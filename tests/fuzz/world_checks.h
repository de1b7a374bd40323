// What must hold of any world that a reader has accepted.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "db/loading/whole_world.h"
#include "db/tree/tree_file.h"
#include "vm/classic/export.h"

namespace mood::fuzz {

// Each task is refused, or thaws, and then freezes to one that thaws too.
void check_thawing(World& world, std::span<const StoredTask> tasks);
// Its dump can be imported, and is then written the same.
void check_dump_round_trip(const WholeWorld& whole);
// Likewise its tree.
void check_tree_round_trip(const WholeWorld& whole);

std::string dump_of(const WorldView& view, ExportFormat format = ExportFormat::Textdump);
// A bundle is a tree in one text: each file follows a line "=== NAME".
std::string bundle_of(const WorldView& view);
std::vector<TreeFile> files_in(std::string_view bundle);

}  // namespace mood::fuzz
