// Gathers one HTTP message from a connection's input, for read_http().
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "db/value/value.h"
#include "vm/runtime/outcome.h"

namespace mood {

class HttpReader {
 public:
  enum class Expect : std::uint8_t { Request, Response };

  // A body whose binary string would be longer than `longest_body` raises E_QUOTA.
  HttpReader(Expect expect, std::size_t longest_body);
  ~HttpReader();

  // Takes the next piece of input, as a MOO binary string. Returns nothing while more is needed,
  // and the result of read_http() once the message is complete or is found to be malformed.
  std::optional<Outcome> take(std::string_view binary);
  // Once take() has returned a result: the input that followed the message in the last piece, as a
  // binary string.
  const std::string& remainder() const;
  // Once take() has returned a result: if there is no telling where the next message begins, the
  // result that further input should get instead of being parsed.
  std::optional<Outcome> refusal_of_rest() const;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace mood
