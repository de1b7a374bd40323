#include "vm/classic/code.h"

#include <algorithm>
#include <array>

#include "db/dialect/differences.h"
#include "db/textdump/format.h"
#include "db/value/print.h"
#include "db/value/text.h"
#include "parser/syntax/token.h"
#include "parser/syntax/unparser.h"

namespace mood::classic {
namespace {

constexpr std::size_t kIndentWidth = 2;
constexpr std::size_t kDeepestIndent = 40;

constexpr std::array<std::string_view, 5> kOpeners{"if", "for", "while", "fork", "try"};
constexpr std::array<std::string_view, 4> kDividers{"elseif", "else", "except", "finally"};
constexpr std::array<std::string_view, 5> kClosers{"endif", "endfor", "endwhile", "endfork",
                                                   "endtry"};

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

}  // namespace

std::string dump_code(const Tree& tree, const Block& block) {
  std::string code;
  for (const std::string& line : unparse(tree, block, kDumpForm)) {
    code += line;
    code += '\n';
  }
  return code;
}

void rename_keywords_of(int format, Tree& tree) {
  if (format <= tree.dialect->language_version) {
    return;
  }
  for (std::string& name : tree.variables) {
    if (const auto keyword = find_keyword(name); keyword && keyword->since_version <= format) {
      std::string free = name;
      while (std::ranges::any_of(
          tree.variables, [&](const std::string& other) { return Text().equal(other, free); })) {
        free += '_';
      }
      name = free;
    }
  }
}

std::string indent_code(std::string_view code) {
  std::string indented;
  std::size_t depth = 0;
  for (std::string_view rest = code; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const std::string_view word = line.substr(0, line.find(' '));
    const bool divides = std::ranges::count(kDividers, word) != 0;
    const bool closes = divides || std::ranges::count(kClosers, word) != 0;
    if (word.empty() || (closes && depth == 0)) {
      return std::string(code);
    }
    depth -= closes ? 1 : 0;
    indented.append(std::min(depth, kDeepestIndent) * kIndentWidth, ' ').append(line) += '\n';
    depth += divides || std::ranges::count(kOpeners, word) != 0 ? 1 : 0;
  }
  return depth == 0 ? indented : std::string(code);
}

bool may_need_rewriting(std::string_view code, int format) {
  if (format < kFloatVersion || format >= textdump::kInterruptsFormat) {
    return format < kFloatVersion;
  }
  const std::string folded = Text().fold(code);
  return std::ranges::any_of(std::array{"e_file", "e_exec", "e_intrpt"}, [&](const char* name) {
    return folded.find(name) != std::string::npos;
  });
}

std::string quoted_code(std::string_view source) {
  std::string code =
      "raise(E_INVARG, \"This verb does not compile. Its source follows this line.\");\n";
  while (!source.empty()) {
    append_literal(code, take_line(source));
    code += ";\n";
  }
  return code;
}

}  // namespace mood::classic
