#include "parser/syntax/parser.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "db/dialect/differences.h"
#include "parser/syntax/lexer.h"
#include "parser/syntax/statement_parser.h"
#include "parser/syntax/token_stream.h"
#include "parser/syntax/variables.h"

namespace mood {
namespace {

// Gives each statement its line in the listing, and each call and index its site. A node is
// numbered before its operands, but the parser meets some operands first (the `a` of `a[i]`), so
// the numbering has to wait until the whole tree is built.
class Numbering {
 public:
  void visit(Block& block) {
    for (Stmt& statement : block) {
      visit(statement);
    }
  }

 private:
  void visit(Stmt& statement) {
    statement.line = line_;
    for (Expr& expression : statement.expressions) {
      visit(expression);
    }
    for (Arm& arm : statement.arms) {
      arm.line = line_++;
      if (arm.test) {
        visit(*arm.test);
      }
      visit(arm.body);
    }
    statement.end_line = line_++;
  }

  void visit(Expr& node) {
    if (node.kind == ExprKind::VerbCall || node.kind == ExprKind::BuiltinCall) {
      node.site = calls_++;
    } else if (node.kind == ExprKind::Index) {
      node.site = indexes_++;
    } else if (node.value.is(Type::Float) && node.value.as_float() == 0.0) {
      // ToastStunt stores equal literals once, and 0.0 equals -0.0. So every floating-point zero in
      // a program takes the sign of the first.
      first_zero_ = first_zero_.value_or(node.value.as_float());
      node.value = *first_zero_;
    }
    for (Expr& operand : node.operands) {
      visit(operand);
    }
  }

  int line_ = 1;
  std::uint32_t calls_ = 0;
  std::uint32_t indexes_ = 0;
  std::optional<double> first_zero_;
};

ParseResult parse_as(std::string_view source, const ParseOptions& options, Reading reading) {
  ParseResult result;
  Lexer lexer(source, options, reading, result);
  VariableTable variables(std::min(options.version, options.dialect->language_version));
  Block body;
  try {
    body = StatementParser(lexer, variables, options).program();
  } catch (const ParseAbandoned&) {
    return result;
  }
  if (result.errors.empty()) {
    if (lexer.saw_later_keyword()) {
      variables.rename_keywords();
    }
    Numbering().visit(body);
    result.tree = Tree{variables.take_names(), std::move(body), options.dialect};
  }
  return result;
}

// The readings to try, with the preferred one first. Newer keywords stay keywords if they can: a
// program that compiles that way never assigns them, so as variables they would be of no use.
std::vector<Reading> readings_of(std::string_view source, const ParseOptions& options) {
  const bool has_newer_keywords =
      options.dialect->language_version < std::min(options.version, kLastKeywordVersion);
  const bool may_divide =
      options.dialect->divides_before_comments && source.find("//*") != std::string_view::npos;
  std::vector<Reading> readings;
  for (const bool divides : {true, false}) {
    for (const bool as_names : {false, true}) {
      if ((may_divide || !divides) && (has_newer_keywords || !as_names)) {
        readings.push_back(
            {.newer_keywords_are_names = as_names, .divides_before_comment = divides});
      }
    }
  }
  return readings;
}

// If no reading compiles, the errors are those of the one that got furthest.
ParseResult parse_whole_lines(std::string_view source, const ParseOptions& options) {
  ParseResult furthest;
  for (const Reading reading : readings_of(source, options)) {
    ParseResult result = parse_as(source, options, reading);
    if (result.tree) {
      return result;
    }
    if (furthest.errors.empty() || result.errors[0].source_line >= furthest.errors[0].source_line) {
      furthest = std::move(result);
    }
  }
  return furthest;
}

}  // namespace

std::string Diagnostic::classic() const {
  return "Line " + std::to_string(line) + ":  " + message;
}

std::string Diagnostic::explained() const {
  std::string text = "line " + std::to_string(source_line != 0 ? source_line : line) + ": ";
  text += message;
  if (!cause.empty()) {
    if (text.ends_with('.')) {
      text.pop_back();
    }
    text += ": " + cause;
  }
  return text;
}

ParseResult parse(std::string_view source, const ParseOptions& options) {
  if (source.ends_with('\n')) {
    return parse_whole_lines(source, options);
  }
  return parse_whole_lines(std::string(source) + '\n', options);
}

}  // namespace mood
