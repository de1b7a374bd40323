// Reads and writes JSON-RPC 2.0 messages, one a line. Their contents are given as MOO values, so
// the code that uses them needs no JSON library.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/text.h"
#include "server/control/protocol.h"

namespace mood::control {

// A message's id, kept as its JSON text. It is empty for a notification, which is a request that
// gets no answer.
using MessageId = std::string;
// The id of an error about a message whose own id could not be read.
constexpr std::string_view kUnknownId = "null";

struct Message {
  enum class Kind : std::uint8_t { Request, Result, Error };

  Kind kind = Kind::Request;
  MessageId id{kUnknownId};
  std::string method;
  // A request's params, which are a map; a result; or an error's map of code, message and data.
  Value body;
  // Why the message is invalid, if it is. The members above then hold as much as could be read.
  std::optional<RpcError> fault;
};

// An invalid line throws no RpcError: the error is returned in the message's `fault`.
Message read_message(std::string_view line, Text text);
// Splits a batch into the text of each member. Returns no members unless the line is a valid batch;
// read_message() then gives the error for an invalid one.
std::vector<std::string_view> members_of_batch(std::string_view line);

// Each of these returns a line that ends in a newline. request_line() and result_line() throw
// RpcError if the value cannot be sent.
std::string request_line(const MessageId& id, std::string_view method, const Value& params);
std::string result_line(const MessageId& id, const Value& result);
// If the error's data cannot be sent, it is left out.
std::string error_line(const MessageId& id, const RpcError& error);

// These convert a bare value, for the subcommands' arguments and output. Both throw RpcError. The
// JSON that is written is printable ASCII.
Value value_from_json(std::string_view json);
std::string value_to_json(const Value& value);

}  // namespace mood::control
