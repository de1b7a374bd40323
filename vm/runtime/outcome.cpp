#include "vm/runtime/outcome.h"

#include "db/value/print.h"
#include "vm/runtime/memory_guard.h"

namespace mood {

Raised::Raised(Error error) : code(error), message(error_message(error)) {}

Raised Raised::because(Error error, std::string_view reason) {
  return {error, std::string(error_message(error)).append(": ").append(reason)};
}

std::string_view resource_of(AbortReason reason) {
  switch (reason) {
    case AbortReason::Ticks:
      return "ticks";
    case AbortReason::Seconds:
      return "seconds";
    case AbortReason::Disk:
      return "disk";
    default:
      return "memory";
  }
}

std::string abort_message(AbortReason reason) {
  std::string why;
  if (reason == AbortReason::Disk) {
    why = "the world is too full for any but wizards to add this";
  } else if (reason == AbortReason::Memory && memory_guard != nullptr) {
    why = memory_guard->reason_for_stop();
  }
  return "Task ran out of " + std::string(resource_of(reason)) + (why.empty() ? "" : ": ") + why;
}

}  // namespace mood
