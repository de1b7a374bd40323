#include <limits>
#include <random>

#include "db/store/codec/value_decoder.h"
#include "db/store/codec/value_encoder.h"
#include "db/store/sql/id_list.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"
#include "tests/support/random_values.h"

namespace mood::store_test {
namespace {

using namespace std::string_literals;

std::string encoded(const Value& value) {
  ValueEncoder encoder;
  encoder.out().byte(kEncodingVersion);
  encoder.write(value, {});
  return encoder.out().take();
}

Value decoded(std::string_view blob) {
  return ValueDecoder(Text(), nullptr).read_blob(blob);
}

Value assortment() {
  const Value twice = Value::list_of({1, 2, 3, "four"});
  return Value::list_of({0, -1, std::numeric_limits<Int>::min(), std::numeric_limits<Int>::max(),
                         ObjId{-3}, Error::Intrpt, 0.1, -0.0, 5e-324,
                         std::numeric_limits<double>::quiet_NaN(), Value::boolean(true),
                         Value::boolean(false), "", "nul\0\xff"s, Value::list_of(), twice,
                         Value::empty_map(), map_of({{"Key", twice}, {2.5, Value::list_of()}})});
}

TEST_CASE("the encodings of versions 1 and 2 never change") {
  const Value kept = Value::list_of({1, 1, 1});
  const Value value = Value::list_of(
      {-65, ObjId{2}, Error::Perm, 1.0, Value::boolean(true), "hi", map_of({{0, kept}}), kept});
  const std::string start =
      "\x09\x08\x02\x81\x01\x03\x04\x04\x03\x05\0\0\0\0\0\0\xF0\x3F\x07\x08\x02hi\x0A\x01\x02\x00"s;
  const std::string ones = "\x09\x03\x02\x02\x02\x02\x02\x02";
  CHECK(describe(decoded("\x01" + start + "\x0D" + ones + "\x0E\x00"s)) == describe(value));
  CHECK(encoded(value) == "\x02" + start + ones + ones);
}

TEST_CASE("every kind of value decodes to exactly what was encoded") {
  CHECK(describe(decoded(encoded(assortment()))) == describe(assortment()));
}

TEST_CASE("random values decode to exactly what was encoded") {
  test::RandomValues random(1);
  for (int round = 0; round < 500; ++round) {
    const Value value = random.value();
    REQUIRE(describe(decoded(encoded(value))) == describe(value));
  }
}

TEST_CASE("a value nested 200,000 deep is encoded and decoded without recursion") {
  Value deep = 7;
  for (int depth = 0; depth < 200'000; ++depth) {
    deep = Value::list_of({deep});
  }
  const bool is_same = describe(decoded(encoded(deep))) == describe(deep);
  CHECK(is_same);
}

TEST_CASE("every truncation of an encoding is refused") {
  const std::string blob = encoded(assortment());
  for (std::size_t size = 0; size < blob.size(); ++size) {
    CHECK_THROWS_AS(decoded(blob.substr(0, size)), DamagedData);
  }
}

TEST_CASE("malformed encodings are refused") {
  const std::string blob = GENERATE("\x03\x00"s,                      // A later version.
                                    "\x01\x02\x00\x00"s,              // A byte too many.
                                    "\x02\x10\x05"s,                  // A node that is not listed.
                                    "\x01\x63"s,                      // No such tag.
                                    "\x01\x04\x63"s,                  // No such error.
                                    "\x01\x09\xFF\xFF\xFF\xFF\x07"s,  // A huge list.
                                    "\x01\x09\x01\x0E\x00"s,          // Nothing was kept.
                                    "\x01\x09\x01\x0D\x09\x01\x0E\x00"s,  // A list inside itself.
                                    "\x01\x0A\x01\x09\x00\x02\x00"s,      // A list as a key.
                                    "\x01\x02" + std::string(11, '\x80'));
  CHECK_THROWS_AS(decoded(blob), DamagedData);
}

TEST_CASE("random damage gives a refusal or a value that is itself sound") {
  std::mt19937 random(GENERATE(1U, 2U));
  const std::string sound = encoded(assortment());
  for (int round = 0; round < 1000; ++round) {
    std::string blob = sound;
    blob[random() % blob.size()] = static_cast<char>(random() % 16);
    blob[random() % blob.size()] = static_cast<char>(random());
    Value value;
    if (refusal([&] { value = decoded(blob); }).empty()) {
      REQUIRE(decoded(encoded(value)).weight() == value.weight());
    }
  }
}

TEST_CASE("lists of ids are JSON, and anything else is refused") {
  const std::vector<std::int64_t> ids = {3, -1, 40};
  CHECK(format_id_list(ids) == "[3,-1,40]");
  CHECK(parse_id_list("[3,-1,40]") == ids);
  CHECK(parse_id_list("[]").empty());
  for (const char* text : {"[", "]", "[1", "[1,]", "[,]", "1", "[1]]", "[99999999999999999999]"}) {
    CHECK_THROWS_AS(parse_id_list(text), DamagedData);
  }
}

}  // namespace
}  // namespace mood::store_test
