#include <cstdint>
#include <string>
#include <vector>

#include "db/value/print.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"
#include "vm/runtime/builtin_table.h"

namespace mood::testing {
namespace {

Result address(Call& /*call*/, const Value& value) {
  return reinterpret_cast<std::uintptr_t>(&value.block());
}

// A copy is made while the original lives, so it always moves. Growing in place seldom does.
bool mostly_stays_put(const std::string& setup, const std::string& edit, const std::string& place) {
  TestVm test({.equip = [](Vm& vm) {
    vm.builtins().add<address>("address(value)", "Tells where a value lies.");
  }});
  const std::string answer =
      test.run(R"(add_property(#1, "p", 0, {player, ""}); moves = 0;)" + setup +
               "for i in [1..1000] before = address(" + place + ");" + edit +
               "moves = moves + (address(" + place + ") != before); endfor return moves;");
  INFO(edit << " gave " << answer);
  REQUIRE(answer.starts_with("=> "));
  return std::stoi(answer.substr(3)) < 30;
}

TEST_CASE("a value that only one variable or property holds is edited in place") {
  const std::string x = GENERATE("x", "#1.p");
  CHECK(mostly_stays_put(x + " = {};", x + " = {@" + x + ", i, 0};", x));
  CHECK(mostly_stays_put(x + " = {};", x + " = {@" + x + ", @{i}};", x));
  CHECK(mostly_stays_put(x + " = {};", x + " = listappend(" + x + ", i);", x));
  CHECK(mostly_stays_put(x + " = \"\";", x + " = " + x + " + \"text\";", x));
  CHECK(mostly_stays_put(x + " = [];", x + "[i] = i;", x));
  CHECK(mostly_stays_put(x + " = {0};", x + "[1] = tostr(i);", x));
  CHECK(mostly_stays_put(x + " = {[1 -> {0}]};", x + "[1][1][1] = i;", x + "[1][1]"));
}

struct LargeEdit {
  std::string setup;
  std::string edit;
  std::string place = "#1.p";
};

std::vector<LargeEdit> large_edits() {
  const std::string items = "x = {}; for i in [1..3000] x = {@x, [1 -> i]}; endfor ";
  const std::string list = items + "#1.p = x; x = 0;";
  const std::string text = R"(x = "text"; for i in [1..14] x = x + x; endfor #1.p = x; x = 0;)";
  const std::string map = "x = []; for i in [1..5000] x[i] = i; endfor #1.p = x; x = 0;";
  const std::string waif = items + R"(add_property(#1, ":q", 0, {player, "rw"});
      add_verb(#1, {player, "rxd", "new"}, {"this", "none", "this"});
      set_verb_code(#1, "new", {"return new_waif();"}); #1.p = #1:new(); #1.p.q = x; x = 0;)";
  return {{list, "#1.p[7] = i;"},
          {list, "#1.p[7][i % 9] = i;"},
          {list, "#1.p = {@#1.p, i, i};"},
          {list, "#1.p = {@#1.p, @{i, i}};"},
          {list, "#1.p = listappend(#1.p, i);"},
          {list, "#1.p = listinsert(#1.p, i, 5);"},
          {list, "#1.p = listdelete(#1.p, 5);"},
          {list, "#1.p = listset(#1.p, i, 5);"},
          {list, "#1.p = setadd(#1.p, i);"},
          {list, "#1.p = setremove(#1.p, #1.p[3]);"},
          {text, R"(#1.p = #1.p + "more";)"},
          {text, R"(#1.p[i] = "!";)"},
          {map, "#1.p = mapdelete(#1.p, i);"},
          {map, "#1.p = mapdelete(#1.p, {i, i + 2000});"},
          {waif, "#1.p.q[7] = i;", "#1.p.q"},
          {waif, "#1.p.q[7][i % 9] = i;", "#1.p.q"}};
}

TEST_CASE("a large property is edited in place even by a transaction's first write") {
  for (const auto& [setup, edit, place] : large_edits()) {
    CHECK(mostly_stays_put(setup, edit + "commit();", place));
    const std::string compiled_afresh = R"(eval(tostr("i = ", i, ";", )" + to_literal(edit) + "));";
    CHECK(mostly_stays_put(setup, compiled_afresh + "commit();", place));
  }
}

TEST_CASE("an edit in place gives what an edit of a copy would, and can be rolled back") {
  const std::string count = GENERATE("1", "40");
  for (const auto& [setup, edit, place] : large_edits()) {
    INFO(edit);
    const std::string edits = ("for i in [1.." + count).append("] " + edit + " endfor ");
    const std::string hash = "return value_hash(" + place + ");";
    const std::string start = R"(add_property(#1, "p", 0, {player, ""});)" + setup;
    TestVm test;
    const std::string before = test.run(start + hash);
    REQUIRE(before.starts_with("=> "));
    test.run(edits + "rollback();");
    CHECK(test.run(hash) == before);
    CHECK(test.run(("kept = " + place).append("; " + edits + "return value_hash(kept);")) ==
          before);
    const std::string after = test.run(hash);
    CHECK(after != before);
    CHECK(TestVm().run((start + "commit();").append(edits + hash)) == after);
  }
}

TEST_CASE("an edit in place that fails leaves the property as it was") {
  TestVm test;
  test.run(R"(add_property(#1, "p", 0, {player, ""});)" + large_edits().back().setup);
  CHECK(test.run("w = #1.p; return {`w.q[1] = w ! ANY', `w.q[1][w] = 1 ! ANY', w.q[1]};") ==
        "=> {E_RECMOVE, E_RECMOVE, [1 -> 1]}");
  test.run("#1.p = #1.p.q;");
  CHECK(test.run("return {`#1.p = listdelete(#1.p, 0) ! ANY', length(#1.p)};") ==
        "=> {E_RANGE, 3000}");
}

TEST_CASE("a value that is shared is copied by an edit") {
  CHECK_FALSE(mostly_stays_put("x = {0};", "y = x; x[1] = i;", "x"));
}

}  // namespace
}  // namespace mood::testing
