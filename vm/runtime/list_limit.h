// The size limit of the lists that builtins make where ToastStunt has none.
#pragma once

#include <algorithm>

#include "vm/runtime/call.h"
#include "vm/runtime/server_options.h"

namespace mood {

// Worlds count on some builtins to ignore a lowered limit, so those stop only at the default one.
inline std::size_t heaviest_reasonable_list(const Call& call) {
  return std::max(call.limits().max_list_weight, Limits::kDefaultSize);
}

inline bool is_unreasonably_heavy(const Call& call, const Value& list) {
  return list.weight() > heaviest_reasonable_list(call);
}

}  // namespace mood
