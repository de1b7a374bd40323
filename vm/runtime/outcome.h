// How a piece of MOO work ends: with a value, or with an error being raised.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "db/value/value.h"

namespace mood {

// An error being raised, with the three parts that raise() takes.
struct Raised {
  // Uses the error's standard message.
  explicit Raised(Error error = Error::None);
  Raised(Value raised_code, Value raised_message, Value raised_value = {})
      : code(std::move(raised_code)),
        message(std::move(raised_message)),
        value(std::move(raised_value)) {}
  // Adds the reason to the standard message, as in "Permission denied: it is not yours".
  static Raised because(Error error, std::string_view reason);

  Value code;
  Value message;
  Value value;
};

using Outcome = std::variant<Value, Raised>;

// Why a task stopped short, with no `finally` block run.
enum class AbortReason : std::uint8_t { Ticks, Seconds, Killed, Rollback, Memory, Disk };

// What a task that was aborted for this reason ran out of, and the first line of its traceback.
std::string_view resource_of(AbortReason reason);
std::string abort_message(AbortReason reason);

// Thrown by a builtin that must stop with its work half done. The task is aborted and rolled back.
struct Interruption {
  AbortReason reason = AbortReason::Seconds;
};

}  // namespace mood
