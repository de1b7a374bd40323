// Turns MOO source into a syntax tree, or into errors that give line and cause.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/text.h"
#include "parser/syntax/ast.h"

namespace mood {

constexpr int kCurrentLanguageVersion = 17;

struct ParseOptions {
  // Given a name in lower case. Without it, every name is taken for a builtin.
  std::function<bool(std::string_view)> is_builtin;
  // For code from a dump: an unknown builtin is a warning, and becomes call_function("name", ...).
  bool lenient = false;
  // The textdump format that the code was written for. Older ones have fewer keywords.
  int version = kCurrentLanguageVersion;
  Text text;
};

struct Diagnostic {
  // As set_verb_code() and eval() report it: "Line 3:  syntax error".
  std::string classic() const;
  // For people: the line, the message, and the cause where that says more.
  std::string explained() const;

  int line = 0;  // As ToastStunt counts: line ends in comments and broken strings are left out.
  std::string message;  // In ToastStunt's words, which programs match on.
  std::string cause;    // "expected `endif', found the end of the program"
  int source_line = 0;  // As an editor counts.
};

struct ParseResult {
  std::optional<Tree> tree;  // Present exactly when there are no errors.
  std::vector<Diagnostic> errors;
  std::vector<Diagnostic> warnings;
};

// Each line of `source` ends in a newline. If the last does not, it is read as though it did.
ParseResult parse(std::string_view source, const ParseOptions& options = {});

}  // namespace mood
