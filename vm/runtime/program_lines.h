// A program and its errors as builtins take and give them: in lines.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "db/value/list.h"
#include "parser/syntax/parser.h"

namespace mood {

// Nothing if a line is no string.
inline std::optional<Value> source_from(std::span<const Value> lines) {
  std::string source;
  for (const Value& line : lines) {
    if (!line.is(Type::Str)) {
      return std::nullopt;
    }
    source.append(line.view()).push_back('\n');
  }
  return source;
}

inline Value messages_of(const std::vector<Diagnostic>& faults,
                         std::string (Diagnostic::*wording)() const) {
  Value messages = list_with_capacity(faults.size());
  for (const Diagnostic& fault : faults) {
    list_append(messages, (fault.*wording)());
  }
  return messages;
}

}  // namespace mood
