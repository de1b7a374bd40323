// Cuts texts down to what fits in one line of a report.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mood {

constexpr std::size_t kPreviewBytes = 60;

// The nearest place at or before `at` that does not split a UTF-8 character.
std::size_t character_start(std::string_view text, std::size_t at);
// The start of a text that is longer than kPreviewBytes, with "..." in place of the rest.
std::string shortened(std::string_view text);

}  // namespace mood
