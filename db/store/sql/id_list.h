// Lists of row ids as JSON text, which SQL can read with json_each().
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mood {

std::string format_id_list(std::span<const std::int64_t> ids);
// Throws DamagedData. Empty text, which is how NULL reads, is an empty list.
std::vector<std::int64_t> parse_id_list(std::string_view text);

}  // namespace mood
