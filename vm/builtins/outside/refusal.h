// How a builtin answers when the operator's policy forbids it.
#pragma once

#include <string>
#include <string_view>

#include "vm/runtime/call.h"

namespace mood {

// Raises E_PERM, with a message that names the setting that the operator has turned off.
inline Result refused_by_policy(const Call& call, std::string_view setting) {
  return call.raise(Error::Perm, "Permission denied: " + std::string(setting) + " is off");
}

}  // namespace mood
