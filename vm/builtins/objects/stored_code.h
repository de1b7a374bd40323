// Parses the code that a verb already holds.
#pragma once

#include <string_view>

#include "parser/syntax/parser.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

// The parse is lenient, since the code may have come from another server's dump.
inline ParseResult parse_stored_code(const Call& call, std::string_view source) {
  const BuiltinTable& builtins = call.builtins();
  return parse(source,
               {.is_builtin = [&](std::string_view name) { return builtins.find(name) != nullptr; },
                .lenient = true,
                .text = call.text(),
                .dialect = &call.dialect()});
}

}  // namespace mood
