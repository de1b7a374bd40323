// Guesses which valid name a mistyped one was meant to be.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace mood {

// How many characters must be added, dropped, changed or swapped to turn one into the other.
std::size_t edit_distance(std::string_view left, std::string_view right);

// Changes only ASCII letters.
std::string in_lower_case(std::string name);

// The name with the least edit distance from `typed` in lower case, or the first such. `names` must
// not be empty.
std::string_view nearest_name(std::string_view typed, std::span<const std::string_view> names);

}  // namespace mood
