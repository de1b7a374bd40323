// Words the errors of the task builtins that ToastStunt does not have.
#pragma once

#include <string>
#include <string_view>

#include "vm/runtime/call.h"

namespace mood {

// The argument or the select case that is at fault. Both count from 1.
struct Culprit {
  static Culprit argument(std::size_t number) { return {.number = number}; }
  static Culprit select_case(std::size_t number) { return {.number = number, .is_case = true}; }

  std::size_t number = 1;
  bool is_case = false;
};

// Raises the error with a message such as "Invalid argument: args[1] of channel_recv(): there is no
// channel 7".
[[gnu::cold]] Result refuse(const Call& call, Error error, Culprit culprit,
                            std::string_view problem);
// Raises E_INVARG for an argument that is below 0. `what` is its name, such as "timeout".
[[gnu::cold]] Result refuse_negative(const Call& call, std::size_t argument, std::string_view what);
// Raises E_INVARG if no task has the id that is the builtin's first argument, and otherwise E_PERM.
[[gnu::cold]] Result refuse_task(const Call& call, Error error, Int id);
// Like Call::over_quota(), with a message that names the limit on lists.
[[gnu::cold]] Result refuse_size(const Call& call);

// What is wrong with one entry in a map of options. With Error::None, nothing is.
struct OptionFault {
  Error error = Error::None;
  std::string_view problem;
};

// Raises the error with a message that names the option, and with that name as its value.
[[gnu::cold]] Result refuse_option(const Call& call, const OptionFault& fault, const Value& name);
// Checks the value of a "timeout" option.
OptionFault check_timeout_option(const Value& value);

// A short string as a literal, and otherwise only the value's type, so that a message stays short.
std::string mention(const Value& value);

}  // namespace mood
