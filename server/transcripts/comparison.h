// Lines up what a connection was sent with what its transcript expects.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "server/transcripts/script.h"
#include "server/transcripts/terminal.h"

namespace mood::transcripts {

struct DiffLine {
  // A Missing line was expected but not heard, and an Extra line was heard but not expected.
  enum class Kind : std::uint8_t { Same, Missing, Extra };

  Kind kind;
  std::string source;  // The line as the transcript has it, or would have it if Extra.
};

// Returns the diff for one connection, ignoring the expectations of the others. Each expectation
// that is met adds the values of its `${name}` placeholders to `bindings`.
std::vector<DiffLine> compare(const std::string& connection, std::span<const Expectation> expected,
                              std::span<const Heard> heard, Bindings& bindings);

}  // namespace mood::transcripts
