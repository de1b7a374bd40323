// The numbers that the control protocol fixes, and the error that refuses a request.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

#include "db/value/value.h"

namespace mood::control {

constexpr int kProtocolVersion = 1;

// The limit on both the length of a line and the weight of the value that it carries.
constexpr std::size_t kMostMessageBytes = std::size_t{16} << 20;
constexpr std::size_t kMostBatchMembers = 1'000;
// How deeply JSON arrays and objects may nest, counted over a whole message.
constexpr int kMostDepth = 256;
constexpr Int kMostListedTasks = 10'000;

enum class ErrorCode : int {
  // JSON-RPC's own.
  Parse = -32700,
  InvalidRequest = -32600,
  UnknownMethod = -32601,
  InvalidParams = -32602,
  // Ours.
  TaskFailed = -32000,
  Unauthorised = -32001,
  TooLarge = -32002,
  NotFound = -32003,
  DoesNotCompile = -32004,
  Busy = -32005,
  ShuttingDown = -32006,
  Refused = -32007,
};

class RpcError : public std::runtime_error {
 public:
  RpcError(ErrorCode error_code, const std::string& message, Value details = Value::none())
      : std::runtime_error(message), code(error_code), data(std::move(details)) {}

  ErrorCode code;
  Value data;  // The error's details, or Type::None if it has none.
};

}  // namespace mood::control
