// The client's end of the control socket: sends a running world one request, and waits for the
// answer.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "db/value/value.h"

namespace mood::control {

// Returns the method's result. Throws RpcError if the server answers with an error, and Failure if
// no readable answer comes. Without `timeout_seconds`, it waits for as long as it takes.
Value ask(const std::string& socket_path, std::string_view method, const Value& params,
          std::optional<Int> timeout_seconds);

// Looks up `name` in a map from an answer. Throws Failure unless it is there and has that type.
const Value& member(const Value& map, std::string_view name, Type type);

}  // namespace mood::control
