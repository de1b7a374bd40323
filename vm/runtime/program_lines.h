// Converts between a program's text and errors and the lists of lines that builtins take and give.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "db/value/allocation.h"
#include "db/value/list.h"
#include "parser/syntax/parser.h"

namespace mood {

// Joins the lines into one string. Returns nothing if any line is not a string.
inline std::optional<Value> source_from(std::span<const Value> lines) {
  const RefusalScope scope(Refusable::Anything);
  std::string source;
  for (const Value& line : lines) {
    if (!line.is(Type::Str)) {
      return std::nullopt;
    }
    source.append(line.view()).push_back('\n');
  }
  return source;
}

// Splits a program into its lines.
inline Value lines_of(std::string_view source) {
  Value lines = Value::list_of();
  while (!source.empty()) {
    const std::string_view line = source.substr(0, source.find('\n'));
    list_append(lines, line);
    source.remove_prefix(std::min(line.size() + 1, source.size()));
  }
  return lines;
}

// Makes a list of the errors' messages, each worded by the given function of Diagnostic.
inline Value messages_of(const std::vector<Diagnostic>& faults,
                         std::string (Diagnostic::*wording)() const) {
  const RefusalScope scope(Refusable::Anything);
  Value messages = list_with_capacity(faults.size());
  for (const Diagnostic& fault : faults) {
    list_append(messages, (fault.*wording)());
  }
  return messages;
}

}  // namespace mood
