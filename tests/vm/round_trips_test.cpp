// Random values come back unchanged from each form that a program can give them.
#include <algorithm>

#include "db/value/binary.h"
#include "db/value/compare.h"
#include "db/value/print.h"
#include "tests/support/catch.h"
#include "tests/support/random_values.h"
#include "tests/support/test_vm.h"
#include "vm/builtins/libraries/json.h"

namespace mood::testing {
namespace {

using test::RandomValues;

constexpr int kRounds = 500;
constexpr std::size_t kRoomy = 1'000'000;

// The literals tell true from 1, and equal() tells floats apart past their 15th digit.
void require_identical(const Value& back, const Value& value) {
  REQUIRE(to_literal(back) == to_literal(value));
  REQUIRE(equal(back, value, Text(), Case::Match));
}

Value through_json(const Value& value, JsonMode mode) {
  std::string json;
  REQUIRE(write_json(value, {.mode = mode, .max_bytes = kRoomy}, json) == JsonStatus::Done);
  INFO(json);
  const JsonReading reading{.mode = mode,
                            .max_depth = 100,
                            .max_string_bytes = kRoomy,
                            .max_list_weight = kRoomy,
                            .max_map_weight = kRoomy,
                            .strict = true};
  Value back;
  REQUIRE(read_json(json, reading, back) == JsonStatus::Done);
  return back;
}

TEST_CASE("a random value's literal evaluates to that value") {
  TestVm vm;
  RandomValues random(1, {.printable_only = true, .short_floats = true});
  for (int round = 0; round < kRounds; ++round) {
    const Value value = random.value();
    require_identical(vm.start("return " + to_literal(value) + ";").value, value);
  }
}

TEST_CASE("a random value comes back from JSON") {
  RandomValues random(2, {.printable_only = true, .short_floats = true, .json_only = true});
  for (int round = 0; round < kRounds; ++round) {
    const Value value = random.value();
    require_identical(through_json(value, JsonMode::CommonSubset), value);
  }
}

TEST_CASE("with embedded types, objects, errors and keys of other types come back from JSON too") {
  RandomValues random(3, {.printable_only = true, .short_floats = true});
  for (int round = 0; round < kRounds; ++round) {
    const Value value = random.value();
    require_identical(through_json(value, JsonMode::EmbeddedTypes), value);
  }
}

TEST_CASE("random bytes come back from a binary string, which is printable") {
  RandomValues random(4);
  for (int round = 0; round < kRounds; ++round) {
    const std::string bytes = random.bytes();
    const std::string binary = to_binary_string(bytes);
    REQUIRE(std::ranges::all_of(binary, [](char byte) { return byte >= ' ' && byte <= '~'; }));
    REQUIRE(from_binary_string(binary) == bytes);
  }
}

}  // namespace
}  // namespace mood::testing
