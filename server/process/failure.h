// The error that ends a command with one message for the operator.
#pragma once

#include <stdexcept>
#include <string>
#include <system_error>

namespace mood {

class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  // The message is `what`, a colon, and the system's description of the errno `system_error`.
  Failure(const std::string& what, int system_error)
      : std::runtime_error(what + ": " + std::generic_category().message(system_error)) {}
};

}  // namespace mood
