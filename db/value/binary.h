// Binary strings: any bytes as printable text, with `~XX` for those that are not.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mood {

std::string to_binary_string(std::string_view bytes);
// Returns nothing if a `~` is not followed by two hexadecimal digits.
std::optional<std::string> from_binary_string(std::string_view binary);

}  // namespace mood
