// What the commands that talk to a running world share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/value/value.h"
#include "server/commands/command.h"

namespace mood {

// This is longer than a few tasks in a row can keep the server busy under the usual limits.
constexpr Int kDefaultTimeoutSeconds = 20;

// The settings that say where the control socket is.
std::vector<std::string_view> remote_settings();
Parameter timeout_parameter();
Parameter json_parameter();

// Throws Failure unless the argument is a whole number in that range.
Int whole_number(const Arguments& arguments, std::string_view name, Int least, Int most);

// Calls a control method that starts no task, and returns its result. Throws if the server refuses,
// or is silent for longer than --timeout, or without that flag for `default_seconds`.
Value ask_server(const Arguments& arguments, std::string_view method, const Value& params,
                 Int default_seconds = kDefaultTimeoutSeconds);

// Calls a control method that starts a task, and waits for as long as the task takes. Prints its
// value, as a literal or under --json as JSON, or its traceback if it fails. Returns the exit
// status.
int run_remote_task(const Arguments& arguments, std::string_view method, Value params);

// Formats a number with a fixed number of decimal places.
std::string decimal(double number, int decimals);

}  // namespace mood
