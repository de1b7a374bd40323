// The sizes that no builtin's result may pass, whatever the builtin itself checks.
#pragma once

#include <algorithm>

#include "vm/runtime/call.h"
#include "vm/runtime/server_options.h"

namespace mood {

// Worlds count on some builtins to ignore a limit that has been lowered. Those builtins stop at the
// default limit, or at the world's if that is higher.
inline std::size_t reasonable_size(std::size_t limit) {
  return std::max(limit, Limits::kDefaultSize);
}

inline std::size_t longest_reasonable_string(const Call& call) {
  return reasonable_size(call.limits().max_string_bytes);
}

inline std::size_t heaviest_reasonable_list(const Call& call) {
  return reasonable_size(call.limits().max_list_weight);
}

inline bool is_unreasonably_heavy(const Limits& limits, const Value& value) {
  if (!value.is_counted() || value.weight() <= Limits::kDefaultSize) [[likely]] {
    return false;
  }
  if (value.is(Type::Str)) {
    return value.view().size() > reasonable_size(limits.max_string_bytes);
  }
  return value.weight() > (value.is(Type::Map) ? limits.max_map_weight : limits.max_list_weight);
}

inline bool is_unreasonably_heavy(const Call& call, const Value& value) {
  return is_unreasonably_heavy(call.limits(), value);
}

}  // namespace mood
