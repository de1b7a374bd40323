// Splits a typed line into a verb, its words, and the objects that they name.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Spaces part the words, except inside double quotes or after a backslash.
std::vector<std::string> split_words(std::string_view line);
// The same, as the `args` of a hook.
Value word_list(std::string_view line);

struct ParsedCommand {
  std::string verb;
  std::string_view argstr;  // Part of the line.
  Value args;
  std::string direct;
  std::string preposition_text;
  std::string indirect;
  int preposition = kNoPreposition;
};

// Nothing for a blank line.
std::optional<ParsedCommand> parse_command(std::string_view line);

// What the player means by a name: an object, kNothing, kAmbiguousMatch or kFailedMatch.
ObjId match_object(World& world, ObjId player, std::string_view name);

}  // namespace mood
