// Turns MOO source into a syntax tree, or into errors that give line and cause.
//
// parser/ is three layers, each of which includes only those before it: syntax/ (this folder) goes
// between text and trees, bytecode/ defines the compiled form, and compiler/ turns a tree into
// bytecode. Here, lexer.h cuts the source into tokens (token.h), which statement_parser.h and
// expression_parser.h read through token_stream.h to build the tree of ast.h. operators.h has the
// table of precedence, variables.h numbers the variables, and unparser.h turns a tree back into
// text.
//
// A *listing* is the text that the unparser makes from a tree, as verb_code() shows it: one
// statement a line, in a fixed style, with no comments. The line numbers in a tree, and so in
// tracebacks, are those of the listing and not of the source. A *site* is the serial number of one
// call, index expression, fork or loop within its program. It depends only on the tree, so a stored
// task can use it to say where it is waiting, whatever the bytecode looks like. A *lenient* parse
// accepts a call of an unknown builtin, with a warning, where a strict parse gives an error. It is
// for code that a world already has, which may have been written for another server.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/dialect/dialect.h"
#include "db/value/text.h"
#include "parser/syntax/ast.h"

namespace mood {

constexpr int kCurrentLanguageVersion = 17;

struct ParseOptions {
  // Says whether a name, given in lower case, is a builtin. If this function is empty, every name
  // is taken for a builtin.
  std::function<bool(std::string_view)> is_builtin;
  // Makes a call of an unknown builtin a warning instead of an error, as code from a dump needs.
  // The call becomes call_function("name", ...).
  bool lenient = false;
  // The textdump format that the code was written for. Older formats have fewer keywords.
  int version = kCurrentLanguageVersion;
  Text text;  // The world's string mode, which string literals must conform to.
  // The world's. Text that its server compiled means what it meant there, and newer syntax is
  // accepted as well (see Reading in lexer.h).
  const Dialect* dialect = &toaststunt_dialect();
};

// One error or warning about the source.
struct Diagnostic {
  // As set_verb_code() and eval() report it: "Line 3:  syntax error".
  std::string classic() const;
  // For people: the line, the message, and the cause where that says more.
  std::string explained() const;

  // The line as ToastStunt counts it, which leaves out the newlines inside a block comment and the
  // newline that ends an unclosed string.
  int line = 0;
  std::string message;  // In ToastStunt's words, which programs match on.
  std::string cause;    // Such as "expected `endif', found the end of the program".
  int source_line = 0;  // The line as an editor counts it.
};

struct ParseResult {
  std::optional<Tree> tree;  // Present exactly when there are no errors.
  std::vector<Diagnostic> errors;
  std::vector<Diagnostic> warnings;
};

// Each line of `source` ends in a newline. If the last does not, it is read as though it did.
ParseResult parse(std::string_view source, const ParseOptions& options = {});

}  // namespace mood
