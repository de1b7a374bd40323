// Random programs mean the same in every form that the unparser gives them.
#include <map>
#include <random>
#include <string>
#include <vector>

#include "parser/bytecode/disassembler.h"
#include "parser/compiler/compiler.h"
#include "parser/syntax/parser.h"
#include "parser/syntax/unparser.h"
#include "tests/support/catch.h"

namespace mood {
namespace {

// A `%` and a capital letter stand for one of that letter's forms. The first form ends soonest.
const std::map<char, std::vector<std::string_view>> kGrammar = {
    {'B', {"", "%S", "%S %S", "%S %B"}},
    {'S',
     {"%E;", "return %E;", "return;", "if (%E) %B endif", "if (%E) %B elseif (%E) %B else %B endif",
      "for x in (%E) %B break; endfor", "for x, y in (%E) %B continue x; endfor",
      "for y in [%E..%E] %B endfor", "while z (%E) %B break z; endwhile", "fork (%E) %B endfork",
      "fork x (%E) %B endfork", "try %B finally %B endtry",
      "try %B except x (%A) %B except (ANY) %B endtry"}},
    {'E',
     {"%L",
      "(%E) %O (%E)",
      "(%E) %O (%E)",
      "(%E) %O (%E)",
      "-(%E)",
      "!(%E)",
      "~(%E)",
      "(%E) ? (%E) | (%E)",
      "%T = (%E)",
      "x[%E..$] = (%E)",
      "{x, ?y = %E, @z} = (%E)",
      "{%A}",
      "[%E -> %E]",
      "%T",
      "(%E)[^..%E]",
      "(%E)[%E]",
      "(%E):go(%A)",
      "(%E):(%E)()",
      "$go(%A)",
      "length(%A)",
      "`%E ! ANY'",
      "`%E ! %A => %E'"}},
    {'T', {"x", "$name", "(%E).name", "(%E).(%E)", "%T[%E]", "x[(^).name]", "x[($):go()]"}},
    {'A', {"%L", "%E", "@%E", "%E, %A"}},
    {'L',
     {"x", "y", "args", "1", "-2", "0.5", "-1e+20", "#0", "#-1", "E_PERM", "true", "{}", "[]",
      "\"name\"", "\"if\"", R"("a \"b\" \\")"}},
    {'O', {"+", "-",  "*",  "/",  "% ", "^",  "==", "!=", "<",  "<=",
           ">", ">=", "in", "&&", "||", "|.", "&.", "^.", "<<", ">>"}}};

std::string expand(std::string_view form, int depth, std::mt19937& random) {
  std::string text;
  for (std::size_t at = 0; at < form.size(); ++at) {
    if (form[at] != '%' || form[at + 1] == ' ') {
      text += form[at];
      continue;
    }
    const auto& forms = kGrammar.at(form[++at]);
    const bool may_choose = depth > 0 || form[at] == 'L' || form[at] == 'O';
    text += expand(forms[may_choose ? random() % forms.size() : 0], depth - 1, random);
  }
  return text;
}

Tree tree_of_generated(const std::string& source) {
  ParseResult result = parse(source);
  INFO(source << (result.errors.empty() ? "" : result.errors[0].explained()));
  REQUIRE(result.tree.has_value());
  return std::move(result.tree).value();
}

std::string listing_text(const Tree& tree, UnparseOptions form) {
  std::string text;
  for (const std::string& line : unparse(tree, tree.body, form)) {
    text += line + "\n";
  }
  return text;
}

TEST_CASE("each listing of a random program parses to the same tree and the same bytecode") {
  std::mt19937 random(GENERATE(1U, 2U));
  for (int round = 0; round < 300; ++round) {
    const std::string source = expand("%S %S", 5, random);
    INFO(source);
    const Tree tree = tree_of_generated(source);
    for (const UnparseOptions form : {UnparseOptions{}, kDumpForm}) {
      const Tree again = tree_of_generated(listing_text(tree, form));
      REQUIRE(listing_text(again, kDumpForm) == listing_text(tree, kDumpForm));
      REQUIRE(disassemble(compile(again)) == disassemble(compile(tree)));
    }
  }
}

}  // namespace
}  // namespace mood
