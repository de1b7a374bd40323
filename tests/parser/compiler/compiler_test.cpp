#include "parser/compiler/compiler.h"

#include "parser/bytecode/disassembler.h"
#include "parser/syntax/parser.h"
#include "tests/support/catch.h"

namespace mood {
namespace {

using Lines = std::vector<std::string>;

Program compiled(std::string_view source, CompileOptions options = {}) {
  const ParseResult parsed = parse(source);
  REQUIRE(parsed.tree.has_value());
  return compile(parsed.tree.value_or(Tree()), options);
}

// Without the heading of the main code.
Lines listing(std::string_view source, CompileOptions options = {}) {
  const Lines lines = disassemble(compiled(source, options));
  return {lines.begin() + 1, lines.end()};
}

TEST_CASE("arithmetic reads variables where they lie and writes straight to its target") {
  CHECK(listing("x = 1; x = x * 2 + x;") == Lines{"0: MOVE x, 1 ; ticks 1",
                                                  "1: MULTIPLYINT %0, x, 2 ; ticks 1",
                                                  "2: ADD x, %0, x ; ticks 2", "3: RETURN 0"});
}

TEST_CASE("a variable that may have no value is checked once") {
  CHECK(listing("return x + x;") ==
        Lines{"0: CHECKVARIABLE x", "1: ADD %0, x, x ; ticks 1", "2: RETURN %0", "3: RETURN 0"});
}

TEST_CASE("a comparison and its branch are one instruction") {
  CHECK(listing("if (typeof(args) == LIST) return 1; endif") ==
        Lines{"0: TYPEOF %0, args, [0] ; ticks 2", "1: JUMPNOTEQUALINT -> 3, %0, 4 ; ticks 2",
              "2: RETURN 1", "3: RETURN 0"});
}

TEST_CASE("without the d flag a comparison keeps its value") {
  CHECK(listing("if (args < 1) endif", {.debug = false}) ==
        Lines{"0: LESS %0, args, 1 ; ticks 1", "1: JUMPUNLESS -> 2, %0 ; ticks 1", "2: RETURN 0"});
}

TEST_CASE("each fork's body is a vector of its own") {
  CHECK(listing("fork (1) fork id (2) return id; endfork endfork") ==
        Lines{"0: FORK [1], 1 ; ticks 1", "1: RETURN 0",
              "Forked code vector 1:", "2: FORK [2], 2, id ; ticks 1", "3: RETURN 0",
              "Forked code vector 2:", "4: CHECKVARIABLE id", "5: RETURN id", "6: RETURN 0"});
}

TEST_CASE("a predefined variable has a register only if the program needs one") {
  const Program program = compiled("STR = dobj; return INT;");
  CHECK(program.register_of(Predefined::Dobj) != kNoOperand);
  CHECK(program.register_of(Predefined::Str) != kNoOperand);
  CHECK(program.register_of(Predefined::Int) == kNoOperand);
  CHECK(program.register_of(Predefined::Dobjstr) == kNoOperand);
}

TEST_CASE("a long list or a long chain of operators needs few registers") {
  std::string items = "args";
  std::string sum = "args";
  for (int count = 0; count < 1000; ++count) {
    items += ", args";
    sum += " + args";
  }
  CHECK(compiled("return {" + items + "};").register_count < 20);
  CHECK(compiled("return " + sum + ";").register_count == 2);
}

}  // namespace
}  // namespace mood
