// The error with which a wait ends if its answer would pass max_list_value_bytes.
#pragma once

#include <string_view>
#include <variant>

#include "vm/runtime/outcome.h"

namespace mood {

// Stored tasks hold this message, so it must not change.
constexpr std::string_view kTooLargeMessage =
    "Resource limit exceeded: $server_options.max_list_value_bytes";

// It stands for Call::over_quota() where there is no Call, because the task is not running.
inline Raised too_large() {
  return {Error::Quota, kTooLargeMessage};
}

inline bool is_too_large(const Outcome& outcome) {
  const auto* raised = std::get_if<Raised>(&outcome);
  return raised != nullptr && raised->message.is(Type::Str) &&
         raised->message.view() == kTooLargeMessage;
}

}  // namespace mood
