// How a textdump names its world's dialect.
//
// A dump's format implies a dialect. If the world has another, one more line, the *mark*, follows
// the last section. The older servers stop reading before it.
#pragma once

#include <string>
#include <string_view>

#include "db/dialect/dialect.h"

namespace mood::textdump {

// The mark with its newline, or an empty string if the format implies the dialect.
std::string dialect_mark(const Dialect& dialect, int format);

struct MarkedText {
  std::string_view rest;  // All that comes before the mark, or the whole text if there is none.
  bool has_mark = false;
  std::string_view name;  // What the mark says, which may be no dialect's name.
};

MarkedText split_dialect_mark(std::string_view text);

}  // namespace mood::textdump
