#include <cstdint>
#include <string>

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

TEST_CASE("a large property is edited in place even by a transaction's first write") {
  const std::string list = "x = {}; for i in [1..999] x = {@x, [1 -> i]}; endfor #1.p = x; x = 0;";
  CHECK(mostly_stays_put(list, "#1.p[7] = i; commit();", "#1.p"));
  CHECK(mostly_stays_put(list, "#1.p[7][i % 9] = i; commit();", "#1.p"));
}

TEST_CASE("a value that is shared is copied by an edit") {
  CHECK_FALSE(mostly_stays_put("x = {0};", "y = x; x[1] = i;", "x"));
}

}  // namespace
}  // namespace mood::testing
