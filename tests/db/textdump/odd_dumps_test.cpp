// Dumps that ToastStunt loads, though it would never write them. Each expected value is what
// ToastStunt reads there, unless it has none that MOO code could use.
#include <string>
#include <vector>

#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/hierarchy.h"
#include "db/world/waifs.h"
#include "tests/db/textdump/small_dump.h"
#include "tests/support/catch.h"

namespace mood::test {
namespace {

// Loads a dump, and checks that what it becomes is written and read back without a change.
struct OddDump {
  explicit OddDump(const std::string& text, const textdump::ReadOptions& options = {})
      : dump(load(text, log, options)) {
    TextLog later;
    const std::string saved = save(dump, later);
    CHECK(save(load(saved, later, options), later) == saved);
  }

  Object& object(Int id) const { return *dump.world->find(ObjId{id}); }
  std::string read(Int id, std::string_view name) const {
    const Value* value = property_value(*dump.world, ObjId{id}, name);
    return value != nullptr ? to_literal(*value) : "E_PROPNF";
  }
  std::string read_waif(const Value& waif, const Value& name) const {
    Value result;
    CHECK(get_waif_property(*dump.world, waif.as_waif(), name.as_str(), ObjId{2}, result) ==
          Error::None);
    return to_literal(result);
  }

  TextLog log;
  textdump::Dump dump;
};

// The small dump with other properties. Each argument is the count of an object's definitions,
// their names, the count of its slots, and the slots.
std::string with_properties(const std::string& of_parent, const std::string& of_child) {
  return with(with(small_dump(), "1|answer|1|0|42|2|5|", of_parent), "4|0|0|0|1|5|2|5|",
              "4|0|0|" + of_child);
}

TEST_CASE("of a property that is defined twice the first is read, and the second is renamed") {
  const OddDump odd(with_properties("3|x|X|x_2|3|0|1|2|5|0|2|2|5|0|3|2|5|",  //
                                    "0|3|5|2|5|0|4|2|5|5|2|5|"));
  CHECK(odd.read(0, "x") == "1");
  CHECK(odd.read(2, "x") == "1");
  CHECK(odd.read(0, "x_2") == "3");
  CHECK(odd.read(0, "x_3") == "2");
  CHECK(odd.read(2, "x_3") == "4");
  CHECK(contains(odd.log.text, R"(: #0 defines "X" twice; the first is the one that is read, )"
                               R"(and the second is now "X_3")"));
}

TEST_CASE("a name outside ASCII may be defined twice, or again below, in either string mode") {
  const StringMode mode = GENERATE(StringMode::Bytes, StringMode::Utf8);
  const OddDump odd(with_properties("2|aé|Aé|2|0|1|2|5|0|2|2|5|", "1|aé|3|0|3|2|5|5|2|5|5|2|5|"),
                    {.mode = mode});
  CHECK(odd.read(0, "aé") == "1");
  CHECK(odd.read(2, "aé") == "3");
  CHECK(odd.read(2, "aé_2") == "2");
}

TEST_CASE("a value for a hidden definition is kept where only wizards can read it") {
  const OddDump odd(with_properties("1|x|1|0|1|2|5|", "1|x|2|0|2|2|5|0|3|2|5|"));
  CHECK(odd.read(0, "x") == "1");
  CHECK(odd.read(2, "x") == "2");
  CHECK(odd.read(2, "unplaced_values_2") == R"({{"x", 3}})");
  const Slot& kept = *odd.object(2).own_slot(odd.dump.world->symbols().intern("unplaced_values_2"));
  CHECK((kept.owner == kNothing && kept.perms == 0));
  CHECK(contains(odd.log.text, R"(#2 has two definitions of "x")"));
  CHECK(contains(odd.log.text, "#2 has 1 value that no name reaches; see its new property unpl"));
}

TEST_CASE("of two parents that define a name, the first is read") {
  std::string text = with_properties("1|x|1|0|1|2|5|", "0|2|5|2|5|0|3|2|5|");
  text = with(text, "# 1 recycled|", "#1|Other|0|2|1|-1|10|0|4|0|1|-1|4|1|1|2|0|1|x|1|0|2|2|5|");
  const OddDump odd(with(text, "4|0|1|0|4|0|", "4|0|4|2|1|1|1|0|4|0|"));
  CHECK(odd.read(2, "x") == "2");
  CHECK(odd.read(2, "unplaced_values_2") == R"({{"x", 3}})");
  CHECK(contains(odd.log.text, R"(#2 has two definitions of "x")"));
}

TEST_CASE("too many or too few property values are taken in order") {
  const OddDump many(with_properties("1|unplaced_values_2|1|0|1|2|5|", "0|2|0|2|2|5|0|3|2|5|"));
  CHECK(many.read(2, "unplaced_values_2") == "2");
  CHECK(many.read(2, "unplaced_values_2_") == "{{2, 3}}");
  CHECK(contains(many.log.text, "#2 has 2 property values for 1 properties"));

  const OddDump few(with_properties("2|x|y|1|0|1|2|5|", "0|0|"));
  CHECK(few.read(2, "x") == "1");
  CHECK(few.read(2, "y") == "0");
  CHECK(contains(few.log.text, "#0 has 1 property values for 2 properties"));
}

TEST_CASE("a waif's value at a hidden position, or past the last, is kept on its class") {
  const OddDump odd(with_properties("2|w|:x|2|13|c 0|2|2|0|1|0|7|5|0|8|-2|end|2|5|0|1|2|5|",
                                    "1|:x|3|0|2|2|5|5|2|5|5|2|5|"));
  CHECK(odd.read_waif(*property_value(*odd.dump.world, ObjId{0}, "w"), "x") == "2");
  CHECK(odd.read(2, "unplaced_values_2") == R"({{":x", 7, [[class = #2, owner = #2]]}, )"
                                            R"({6, 8, [[class = #2, owner = #2]]}})");
}

TEST_CASE("an anonymous object with odd parents and properties stays valid") {
  const OddDump odd(with(small_dump(textdump::kCurrentFormat, "12|3|"), "0|1|#0:0",
                         "1|#3|Odd|0|2|1|-1|10|0|4|0|4|2|1|0|1|0|4|0|0|2|x|x|1|0|7|2|5|0|1|#0:0"));
  Object* anonymous = odd.dump.world->find(answer(odd.dump));
  REQUIRE(anonymous != nullptr);
  CHECK(to_literal(anonymous->parents) == "{#0}");
  CHECK(anonymous->own_slot(odd.dump.world->symbols().intern("x"))->value.as_int() == 7);
  CHECK(contains(odd.log.text, "#3 has 1 property values for 3 properties"));
}

TEST_CASE("an odd value loads as the nearest proper one") {
  const auto [written, value, warning] = GENERATE(table<std::string, std::string, std::string>({
      {"5|", "0", R"(in #0, the property "answer" has no value)"},
      {"6|", "0", R"(in #0, the property "answer" has no value)"},
      {"99|", "0", "in #0, a value has the unknown type 99"},
      {"7|3|", "3", "in #0, a stack marker"},
      {"3|40|", "E_NONE", "in #0, the unknown error 40"},
      {"4|-1|", "{}", "in #0, the count -1 is taken as 0"},
      {"0|5 |", "5", "in #0, blanks"},
      {"9|1.5\r|", "1.5", "in #0, blanks"},
      {"0|\t+5|", "5", ""},
      {"9|+1e-999|", "0.0", ""},
  }));
  CAPTURE(written);
  const OddDump odd(small_dump(textdump::kCurrentFormat, written));
  CHECK(odd.read(2, "answer") == value);
  CHECK(contains(odd.log.text, warning));
}

TEST_CASE("oddities that change nothing get a warning, and give the same world") {
  const auto [usual, written, warning] = GENERATE(table<std::string, std::string, std::string>({
      {"17 **|", "17|", "the first line lacks"},
      {"17 **|", "17 **|||", "an empty line"},
      {"0 clocks|", "0 clocks||", "an empty line"},
      {"0 clocks|", "-1  clocks |", "the count -1"},
      {"**|1|2|", "**|2|2|2|", "#2 is listed as a player twice"},
      {"System|16|", "System|65552|", "in #0, the flags 65552"},
      {"16|2|1|-1|10|0|", "16|2|1|-1|10|1|0|1|0|2|", "in #0, .last_move is `[1 -> 2]'"},
      {"4|1|1|2|1|-1|", "4|2|1|2|1|2|1|-1|", "#0.content = #2 <repeated>"},
      {"1|-1|4|1|1|2|", "1|-1|4|2|1|-1|1|2|", "#0.child = #-1 <invalid>"},
      {"go*|2|173|-1|", "go*|2|61|-1|", R"(in #0, the verb "go*" has unknown arguments)"},
      {"go*|2|173|-1|", "go*|2|13|40|", R"(in #0, the verb "go*" has unknown arguments)"},
      {"|1|#0:0|", "|2|#0:0|return 0;|.|#0:0|", "the program #0:0 replaces an earlier one"},
      {"return 1;|.|", "return 1;|.||more|", "the text after the end of the dump is ignored"},
      {"return 1;|.|", "return 1;|. |", "blanks or a carriage return"},
      {"3 0 1|", "3 2 1|length|", "in task 78, a frame returns to `length'"},
  }));
  CAPTURE(written);
  const OddDump odd(with(small_dump(), usual, written));
  TextLog log;
  CHECK(save(odd.dump, log) == small_dump());
  CHECK(contains(odd.log.text, warning));
}

TEST_CASE("a task's depth limit may be any number") {
  const OddDump odd(with(small_dump(), "0 -1 0 50|", "0 -1 0 4294967295|"));
  CHECK(odd.dump.tasks.at(1).task.max_depth == 2147483647);
}

}  // namespace
}  // namespace mood::test
