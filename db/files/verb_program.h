// A verb's code and where a reader found it, to be handed to a caller that can parse MOO code.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "db/dialect/dialect.h"
#include "db/value/text.h"

namespace mood {

struct VerbProgram {
  std::string_view code;
  Value object;  // The object that defines the verb.
  std::string_view verb_names;
  std::string_view file;
  std::size_t line = 0;       // The line of the file on which the code starts.
  Text text;                  // The world's string mode.
  std::optional<int> format;  // The dump's format number, if the code comes from a dump.
  const Dialect* dialect = &toaststunt_dialect();  // The world's.
};

}  // namespace mood
