// Splits a typed line into a verb, its words, and the objects that they name.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Splits a line at its spaces, except those inside double quotes or after a backslash.
std::vector<std::string> split_words(std::string_view line);
// The words of split_words() as a MOO list, to be the `args` of a hook.
Value word_list(std::string_view line);

// The same as an errand for the player (vm/runtime/memory_guard.h), since a line's words can take
// fifty times its size. Gives nothing if there is no memory for them.
std::optional<Value> word_list_for(ObjId player, std::string_view line);
constexpr std::string_view kNoMemoryForLine = "*** Not enough memory for that line ***";

// A command in the form "verb direct-object preposition indirect-object".
struct ParsedCommand {
  std::string verb;
  std::string_view argstr;  // All that follows the verb. It points into the parsed line.
  Value args;
  std::string direct;
  std::string preposition_text;
  std::string indirect;
  int preposition = kNoPreposition;
};

// Returns nothing for a blank line.
std::optional<ParsedCommand> parse_command(std::string_view line);

// Finds the object that the player means by `name`: "#123", "me", "here", or something that the
// player holds or is in the same place as. Otherwise it returns kNothing for an empty name,
// kAmbiguousMatch or kFailedMatch.
ObjId match_object(World& world, ObjId player, std::string_view name);

}  // namespace mood
