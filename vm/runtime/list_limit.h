// The size limit on lists made by those builtins that have no limit in ToastStunt.
#pragma once

#include <algorithm>

#include "vm/runtime/call.h"
#include "vm/runtime/server_options.h"

namespace mood {

// Worlds count on some builtins to ignore a lowered max_list_value_bytes. Those builtins stop at
// the default limit, or at the world's if that is higher.
inline std::size_t heaviest_reasonable_list(const Call& call) {
  return std::max(call.limits().max_list_weight, Limits::kDefaultSize);
}

inline bool is_unreasonably_heavy(const Call& call, const Value& list) {
  return list.weight() > heaviest_reasonable_list(call);
}

}  // namespace mood
