#include "parser/syntax/parser.h"

#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "parser/syntax/unparser.h"
#include "tests/support/catch.h"

namespace mood {
namespace {

using Lines = std::vector<std::string>;

Tree tree_of(std::string_view source, const ParseOptions& options = {}) {
  ParseResult result = parse(source, options);
  INFO((result.errors.empty() ? "" : result.errors[0].explained()));
  REQUIRE(result.tree.has_value());
  return std::move(result.tree).value();
}

Lines listing(std::string_view source, const ParseOptions& options = {}, UnparseOptions form = {}) {
  const Tree tree = tree_of(source, options);
  return unparse(tree, tree.body, form);
}

std::string joined(const Lines& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += (text.empty() ? "" : "\n") + line;
  }
  return text;
}

std::string plain(std::string_view source) {
  return joined(listing(source));
}

std::string grouped(std::string_view source) {
  return joined(listing(source, {}, kDumpForm));
}

std::string errors(std::string_view source, const ParseOptions& options = {}) {
  const ParseResult result = parse(source, options);
  CHECK(result.tree.has_value() == result.errors.empty());
  Lines lines;
  for (const Diagnostic& error : result.errors) {
    lines.push_back(error.classic());
  }
  return joined(lines);
}

std::string explained(std::string_view source) {
  return parse(source).errors.at(0).explained();
}

Value literal(const std::string& source, const ParseOptions& options = {}) {
  const Tree tree = tree_of(source + ";", options);
  const Expr& node = tree.body.at(0).expressions.at(0);
  REQUIRE(node.kind == ExprKind::Literal);
  return node.value;
}

std::string repeated(std::string_view text, int count) {
  std::string result;
  for (int index = 0; index < count; ++index) {
    result += text;
  }
  return result;
}

bool is_length(std::string_view name) {
  return name == "length";
}

TEST_CASE("operators bind by their precedence") {
  CHECK(grouped("a = b ? c | d || e == f |. g << h + i * j ^ -k.l;") ==
        "a = b ? c | (d || (e == (f |. (g << (h + (i * (j ^ (-k.l))))))));");
  CHECK(grouped("-a ^ b * c + d >> e &. f in g && h;") ==
        "(((((((-a) ^ b) * c) + d) >> e) &. f) in g) && h;");
}

TEST_CASE("operators of one precedence group to the left, except powers and assignments") {
  CHECK(grouped("a || b && c;") == "(a || b) && c;");
  CHECK(grouped("a |. b ^. c &. d;") == "((a |. b) ^. c) &. d;");
  CHECK(grouped("a ^ b ^ c;") == "a ^ (b ^ c);");
  CHECK(plain("a = (b = c);") == "a = b = c;");
}

TEST_CASE("a conditional nests freely only in its middle") {
  CHECK(plain("a ? (b ? c | d) | e;") == "a ? b ? c | d | e;");
  CHECK(errors("a ? b | c ? d | e;") == "Line 1:  syntax error");
}

TEST_CASE("the unparser keeps only the parentheses that matter, and those around a map") {
  CHECK(plain("((a - b)) - (c - d);") == "a - b - (c - d);");
  CHECK(plain("(a ^ b) ^ (c ^ d);") == "(a ^ b) ^ c ^ d;");
  CHECK(plain("(-a).b + !(~c);") == "(-a).b + !~c;");
  CHECK(plain("x = [1->2,3->[]][1];") == "x = ([1 -> 2, 3 -> []])[1];");
}

TEST_CASE("names of properties and verbs take their shortest form") {
  CHECK(plain(R"(#0.("a") + #0:("b")() + c.("d") + c:e(@f, 1);)") ==
        "$a + $b() + c.d + c:e(@f, 1);");
  CHECK(plain(R"(#0.("if") + a.("E_PERM") + a.:b + (1).c;)") ==
        R"(#0.("if") + a.("E_PERM") + a.(":b") + 1 .c;)");
}

TEST_CASE("scatters, catches and ranges come back as written") {
  for (const char* source : {"{a, ?b, ?c = 1 + 2, @d, e} = args;", "{@a, b} = c;",
                             "`a ! ANY' + `b ! E_PERM, @c => 0';", "a[^..$ - 1] = b[$][^];"}) {
    CHECK(plain(source) == source);
  }
  CHECK(plain("1 + {?a} = b + 2;") == "1 + ({?a} = b + 2);");
}

TEST_CASE("every statement is listed with its blocks indented") {
  const std::string source = R"(for v, k in (m)
  for i in [1..2]
    while outer (1)
      if (a)
        break outer;
      elseif (b)
        continue;
      else
        return;
      endif
    endwhile
  endfor
endfor
fork t (0)
  try
    return 1;
  except e (E_PERM, E_DIV)
  except (ANY)
  endtry
endfork
try
finally
  "done";
endtry)";
  CHECK(plain(source) == source);
}

TEST_CASE("a fork's body is listed on its own, and indenting is optional") {
  const Tree tree = tree_of("fork (0) if (a) b; endif endfork");
  CHECK(unparse(tree, tree.body[0].arms[0].body, {.indent = false}) ==
        Lines{"if (a)", "b;", "endif"});
}

TEST_CASE("comments, empty statements and an empty else vanish") {
  CHECK(plain("/** a\n**/ IF (x) ; // \"b\nELSE ; ENDIF // c") == "if (x)\nendif");
  CHECK(plain(R"("/* a */ // b";)") == R"("/* a */ // b";)");
  CHECK(listing("").empty());
}

TEST_CASE("a variable keeps its first spelling, and a loop's own counts after its body") {
  CHECK(plain("Ab = aB + PLAYER + TRUE + ToStr();") == "Ab = Ab + player + true + tostr();");
  CHECK(plain("for X in (l) x; endfor") == "for x in (l)\n  x;\nendfor");
  CHECK(tree_of("false;").body[0].expressions[0].variable ==
        static_cast<VariableId>(Predefined::False));
}

TEST_CASE("a negated number is a literal, and integers wrap") {
  CHECK(literal("-(-(-3))").as_int() == -3);
  CHECK(literal("-1.5").as_float() == -1.5);
  CHECK(literal("-9223372036854775808").as_int() == std::numeric_limits<Int>::min());
  CHECK(literal("18446744073709551617").as_int() == 1);
  CHECK(literal("#-5").as_obj() == ObjId{-5});
  CHECK(tree_of("-#5;").body[0].expressions[0].kind == ExprKind::Negate);
}

TEST_CASE("a listing keeps its meaning where a sign, a caret or a float's last digit is at stake") {
  CHECK(plain("{(-1):go(), (-1).p = 2, (-0.0)[1], -1:go(), #-1.p};") ==
        "{(-1):go(), (-1).p = 2, (-0.0)[1], -1:go(), #-1.p};");
  CHECK(plain("x[(^).p];") == "x[^ .p];");
  CHECK(plain("-1.7976931348623157e308;") == "-1.79769313486231e+308;");
}

TEST_CASE("a float may lack digits on either side of its dot") {
  CHECK(plain("{1., .5, 1.e2, 1E+2, 25e-1, 1e-999, a[1..2]};") ==
        "{1.0, 0.5, 100.0, 100.0, 2.5, 0.0, a[1..2]};");
}

TEST_CASE("a backslash quotes any character, and high bytes pass through strings") {
  CHECK(literal(R"("\"a\\\n")").view() == R"("a\n)");
  CHECK(literal("\"\xff\xc3\"").view() == "\xff\xc3");
  CHECK(literal("\"\xc3\xa9\xff\"", {.text = Text(StringMode::Utf8)}).view() ==
        "\xc3\xa9\xef\xbf\xbd");
  CHECK(errors("a; \xc3\xa9") == "Line 1:  syntax error");
  CHECK(errors(std::string_view("a;\0b;", 5)) == "Line 1:  syntax error");
}

TEST_CASE("a syntax error is on the line of its token, or after the last line") {
  CHECK(errors("a\n\nb;") == "Line 3:  syntax error");
  CHECK(errors("return 1") == "Line 2:  syntax error");
  CHECK(errors("return 1\n") == "Line 2:  syntax error");
}

TEST_CASE("an explained error gives the cause and the line that an editor shows") {
  CHECK(explained("a;\nif (b)\nc;") ==
        "line 3: syntax error: expected `endif' for the `if' on line 2, found the end of the "
        "program");
  CHECK(errors("/*\n*/ a b;") == "Line 1:  syntax error");
  CHECK(explained("/*\n*/ a b;") == "line 2: syntax error: expected `;', found `b'");
}

TEST_CASE("malformed tokens are named") {
  CHECK(errors("#a;") == "Line 1:  Malformed object number");
  CHECK(errors("a = 1e;") == "Line 1:  Malformed floating-point literal\nLine 1:  syntax error");
  CHECK(errors("1e999;") == "Line 1:  Floating-point literal out of range");
  CHECK(errors("\"a\\\n;") == "Line 1:  Missing quote");
  CHECK(errors("a;\n/*/ b\n") == "Line 2:  End of program while in a comment");
}

TEST_CASE("only variables, properties and their parts can be assigned") {
  CHECK(errors("a.b[1][2..3] = 1;").empty());
  for (const char* source : {"1 = 2;", "a + b = 2;", "a[1..2][1] = 2;", "a:b()[1] = 2;"}) {
    CHECK(errors(source) == "Line 1:  Illegal expression on left side of assignment.");
  }
}

TEST_CASE("a scatter's targets are checked") {
  CHECK(errors("{} = a;") == "Line 1:  Empty list in scattering assignment.");
  CHECK(errors("{a.b, ?c} = d;") ==
        "Line 1:  Scattering assignment targets must be simple variables.");
  CHECK(errors("{@a, @b} = c;") == "Line 1:  More than one `@' target in scattering assignment.");
  CHECK(errors("{" + repeated("a, ", 254) + "a} = b;").empty());
  CHECK(errors("{" + repeated("a, ", 255) + "a} = b;") ==
        "Line 1:  Too many targets in scattering assignment.");
}

TEST_CASE("parsing goes on after errors of meaning") {
  CHECK(errors("^;\n$;\nbreak;\nwhile (1) continue x; endwhile") ==
        "Line 1:  Illegal context for `^' expression.\n"
        "Line 2:  Illegal context for `$' expression.\n"
        "Line 3:  No enclosing loop for `break' statement\n"
        "Line 4:  Invalid loop name in `continue' statement: x");
}

TEST_CASE("a fork hides the loops around it") {
  CHECK(errors("while (1) fork (0) break; endfork break; endwhile") ==
        "Line 1:  No enclosing loop for `break' statement");
}

TEST_CASE("except clauses must be reachable and not too many") {
  CHECK(errors("try except (ANY) except (E_DIV) endtry") == "Line 1:  Unreachable EXCEPT clause");
  CHECK(errors("try " + repeated("except (0) ", 257) + "endtry") ==
        "Line 1:  Too many EXCEPT clauses (max. 255)");
}

TEST_CASE("an unknown builtin is an error, or in a dump a warning") {
  CHECK(errors("LENGTH(Nope());", {.is_builtin = is_length}) ==
        "Line 1:  Unknown built-in function: Nope");
  const ParseOptions lenient{.is_builtin = is_length, .lenient = true};
  CHECK(listing("Nope(1);", lenient) == Lines{R"(call_function("Nope", 1);)"});
  CHECK(parse("Nope(1);", lenient).warnings.at(0).message == "Unknown built-in function: Nope");
}

TEST_CASE("old code may use later keywords and predefined variables as its own names") {
  const char* source = "e_file = e_file_ + a.e_exec + Map;";
  CHECK(listing(source, {.version = 4}) == Lines{R"(e_file__ = e_file_ + a.("e_exec") + Map;)"});
  const ParseResult result = parse(source, {.version = 4});
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].message == "Renaming old use of new keyword: e_file");
  CHECK(listing("break = 1.e;", {.version = 1}) == Lines{"break_ = 1 .e;"});
}

TEST_CASE("lines are those of the unparsed program") {
  const Tree tree = tree_of("\n\na; if (b) c; elseif (d) else endif e;");
  const Stmt& conditional = tree.body[1];
  CHECK(tree.body[0].end_line == 1);
  CHECK(conditional.line == 2);
  CHECK(conditional.arms[0].body[0].line == 3);
  CHECK(conditional.arms[1].line == 4);
  CHECK(conditional.end_line == 5);
  CHECK(tree.body[2].line == 6);
}

TEST_CASE("calls and indexes are numbered apart, each before its operands") {
  const Tree tree = tree_of("f():g(h()); a[1][b[2]];");
  const Expr& call = tree.body[0].expressions[0];
  CHECK(call.site == 0);
  CHECK(call.operands[0].site == 1);
  CHECK(call.operands[2].operands[0].site == 2);
  const Expr& index = tree.body[1].expressions[0];
  CHECK(index.site == 0);
  CHECK(index.operands[0].site == 1);
  CHECK(index.operands[1].site == 2);
}

TEST_CASE("forks and loops are numbered apart, and an exit has the site of its loop") {
  const Tree tree = tree_of(
      "fork (0) while (0) endwhile fork (0) endfork endfork "
      "for v, k in (m) while (1) break; continue K; endwhile endfor");
  CHECK(tree.body[0].arms[0].body[1].site == 1);
  CHECK(tree.body[1].site == 1);
  const Block& exits = tree.body[1].arms[0].body[0].arms[0].body;
  CHECK(exits[0].site == 2);
  CHECK(exits[1].site == 1);
}

// Each shape is what goes before and after a core, once for every level.
TEST_CASE("the deepest trees survive a dump, and deeper ones are refused") {
  struct Shape {
    const char* before;
    const char* after;
    int levels = 1;
  };
  for (const Shape& shape :
       {Shape{"", " + a"}, Shape{"", ".b"}, Shape{"", "[1]"}, Shape{"", ":b()"}, Shape{"!", ""},
        Shape{"a ^ ", ""}, Shape{"a = ", ""}, Shape{"{", "}"}, Shape{"a[", "]"},
        Shape{"a ? ", " | b"}, Shape{"[1 -> ", "]"}, Shape{"`", " ! ANY'"}, Shape{"(", ")"},
        Shape{"f(@", ")", 3}, Shape{"{?a = ", "} = b", 3}}) {
    const auto nested = [&](int count) {
      return repeated(shape.before, count) + "a" + repeated(shape.after, count) + ";";
    };
    INFO(nested(1));
    const std::string dumped = grouped(nested((kMaxTreeDepth - 1) / shape.levels));
    CHECK(grouped(dumped) == dumped);
    CHECK(errors(nested(kMaxTreeDepth + 1)) == "Line 1:  Program is nested too deeply");
    CHECK(errors(nested(20 * kMaxTreeDepth)) == "Line 1:  Program is nested too deeply");
  }
}

TEST_CASE("blocks count towards the depth") {
  const auto nested = [](int count, const std::string& core) {
    return repeated("if (a) ", count) + core + repeated(" endif", count);
  };
  CHECK(listing(nested(1000, "b;")).size() == 2001);
  CHECK(errors(nested(1000, repeated("b + ", 1000) + "b;")) ==
        "Line 1:  Program is nested too deeply");
  CHECK(errors(nested(20 * kMaxTreeDepth, "")) == "Line 1:  Program is nested too deeply");
}

TEST_CASE("a program may have four million tokens") {
  CHECK(errors(std::string(3'999'999, ';')).empty());
  CHECK(errors(std::string(4'000'001, ';')) == "Line 1:  Program is too long");
}

TEST_CASE("breadth does not count towards the depth") {
  constexpr int kCount = 5000;
  std::string source = "if (0) ";
  for (int index = 0; index < kCount; ++index) {
    source += "elseif (v" + std::to_string(index) + ") ";
  }
  const Tree tree = tree_of(source + "{" + repeated("1, ", kCount) + "1}; endif");
  CHECK(tree.variables.size() == kPredefinedCount + kCount);
  CHECK(tree.body[0].arms.size() == kCount + 1);
}

}  // namespace
}  // namespace mood
