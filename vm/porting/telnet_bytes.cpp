#include "vm/porting/telnet_bytes.h"

#include <algorithm>

#include "db/value/text.h"
#include "parser/syntax/expression_walk.h"

namespace mood::porting {

namespace {

constexpr Int kCommandByte = 255;
// In UTF-8: U+00FF and the first byte of U+00F0 to U+00FE, and the range of their second byte.
constexpr std::string_view kConvertedStart = "\xC3\xBF\xC3";
constexpr unsigned char kLeastSecondByte = 0xB0;
constexpr unsigned char kGreatestSecondByte = 0xBE;

bool is_command_byte(const Expr& node) {
  return node.kind == ExprKind::Literal && node.value.is(Type::Int) &&
         node.value.as_int() == kCommandByte;
}

// True of `IAC`, `iac_will` and `telnet_iac`, but not of `zodiac`.
bool names_command_byte(std::string_view name) {
  return ('_' + Text().fold(name) + '_').find("_iac_") != std::string::npos;
}

bool mentions_command_byte(const Tree& tree) {
  bool is_found = std::ranges::any_of(tree.variables, names_command_byte);
  visit_expressions(tree.body, [&](const Expr& node, int /*line*/) {
    is_found = is_found || is_command_byte(node) ||
               (node.value.is(Type::Str) && names_command_byte(node.value.view()));
  });
  return is_found;
}

bool is_constant(const Expr& node) {
  const bool is_list = node.kind == ExprKind::List || node.kind == ExprKind::Splice;
  return node.kind == ExprKind::Literal ||
         (is_list && std::ranges::all_of(node.operands, is_constant));
}

bool holds_command_byte(const Expr& node) {
  return is_command_byte(node) || std::ranges::any_of(node.operands, holds_command_byte);
}

}  // namespace

std::optional<int> find_telnet_chr(const Tree& tree) {
  std::optional<int> certain;
  std::optional<int> computed;
  visit_expressions(tree.body, [&](const Expr& node, int line) {
    if (called_builtin(node) != "chr") {
      return;
    }
    const Expr& arguments = node.operands.front();
    if (!is_constant(arguments)) {
      computed = computed.value_or(line);
    } else if (holds_command_byte(arguments)) {
      certain = certain.value_or(line);
    }
  });
  return certain || !computed || !mentions_command_byte(tree) ? certain : computed;
}

std::vector<std::size_t> find_converted_commands(std::string_view text) {
  std::vector<std::size_t> lines;
  std::size_t line = 1;
  for (std::size_t at = 0; (at = text.find(kConvertedStart)) != std::string_view::npos;) {
    line += static_cast<std::size_t>(std::ranges::count(text.substr(0, at), '\n'));
    text.remove_prefix(at + 1);
    const std::string_view rest = text.substr(kConvertedStart.size() - 1);
    const auto second = static_cast<unsigned char>(rest.empty() ? '\0' : rest.front());
    if (second >= kLeastSecondByte && second <= kGreatestSecondByte &&
        (lines.empty() || lines.back() != line)) {
      lines.push_back(line);
    }
  }
  return lines;
}

}  // namespace mood::porting
