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

  // Takes the next piece of input, a binary string, and answers once the message is whole or bad.
  std::optional<Outcome> take(std::string_view binary);
  // After the answer: what followed the message in its last piece, as a binary string.
  const std::string& remainder() const;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace mood
