#include "db/value/list.h"

#include <array>
#include <limits>

#include "db/value/content.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "tests/support/catch.h"

namespace mood {

TEST_CASE("the estimate of stored content follows every edit, and returns to where it began") {
  const Int before = live_content;
  {
    Value list = Value::list_of({"text", 1, map_of({{"key", 2}, {3, 4}})});
    Value map = list.as_list()[2];
    map_erase(map, 3, Text());
    list_insert(list, 0, std::move(map));
    list_replace(list, 1, 2, Value::list_of({5}).as_list().items());
    list_append(list, std::string(1000, 'x'));
    // The two maps share their key, so freeing one alone would not free that.
    CHECK(live_content - before == content_freed_with(list) + 4);
    CHECK(content_freed_with(list) == (4 * kItemContent) + (3 * kEntryContent) + 1001);
  }
  CHECK(live_content == before);
}

TEST_CASE("an unshared list is edited in place") {
  Value list = list_with_capacity(4);
  const List* block = &list.as_list();
  list_append(list, 1);
  list_append(list, "three");
  list_insert(list, 1, 2.0);
  CHECK(to_literal(list_exchange(list, 0, ObjId{1})) == "1");
  list_erase(list, 2);
  CHECK(to_literal(list) == "{#1, 2.0}");
  CHECK(&list.as_list() == block);
}

TEST_CASE("editing a shared list leaves its other holders alone") {
  const Value original = Value::list_of({1, "two", 3});
  std::array<Value, 5> copies;
  copies.fill(original);
  list_append(copies[0], 4);
  list_insert(copies[1], 0, 0);
  list_exchange(copies[2], 1, 2);
  list_erase(copies[3], 1);
  list_extend(copies[4], original.as_list().items().first(1));
  CHECK(to_literal(list_taking(copies)) ==
        R"({{1, "two", 3, 4}, {0, 1, "two", 3}, {1, 2, 3}, {1, 3}, {1, "two", 3, 1}})");
  CHECK(to_literal(original) == R"({1, "two", 3})");
  CHECK(original.block().refs == 1);
}

TEST_CASE("a list can be edited with items that it holds") {
  Value list = Value::list_of({"a", Value::list_of({"b", "c"})});
  list_replace(list, 1, 1, list.as_list()[1].as_list().items());
  CHECK(to_literal(list) == R"({"a", "b", "c"})");
  list_extend(list, list.as_list().items());
  CHECK(to_literal(list) == R"({"a", "b", "c", "a", "b", "c"})");
  list_replace(list, 0, 5, list.as_list().items().first(2));
  list_append(list, list);
  CHECK(to_literal(list) == R"({"a", "b", "c", {"a", "b", "c"}})");
}

TEST_CASE("a list's weight follows every edit") {
  Value list = Value::list_of();
  CHECK(list.weight() == 32);
  list_append(list, "abc");
  CHECK(list.weight() == 52);
  list_insert(list, 0, 1.5);
  CHECK(list.weight() == 76);
  list_exchange(list, 1, Value::list_of({1}));
  CHECK(list.weight() == 104);
  list_replace(list, 0, 2, {});
  CHECK(list.weight() == 32);
  CHECK_FALSE(list.is_true());
}

TEST_CASE("a weight saturates, and is exact again once the heavy item goes") {
  Value heavy = Value::list_of();
  for (int level = 0; level < 40; ++level) {
    heavy = Value::list_of({heavy, heavy});
  }
  Value list = Value::list_of({1, heavy, heavy});
  CHECK(list.weight() > std::numeric_limits<std::uint32_t>::max());
  list_erase(list, 2);
  CHECK(list.weight() > std::numeric_limits<std::uint32_t>::max());
  list_exchange(list, 1, 2);
  CHECK(list.weight() == 64);
}

}  // namespace mood
