#include "db/diagnostics/invariant.h"

#include "db/world/creation.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "tests/support/catch.h"
#include "tests/support/child_process.h"

namespace mood {
namespace {

TEST_CASE("an assertion for every build aborts with a line that says what failed") {
  const int answer = 41;
  const test::ChildEnding ending = test::run_in_child([&] { MOOD_ALWAYS_ASSERT(answer == 42); });
  CHECK(ending.aborted);
  CHECK(ending.errors.starts_with("*** PANIC: Assertion failed at invariant_test.cpp:"));
  CHECK(test::contains(ending.errors, ": answer == 42. "));
}

TEST_CASE("a stale lookup cache is caught, except in a release") {
  const test::ChildEnding ending = test::run_in_child([] {
    World world;
    Object& parent = create_object(world, kNothing, kNothing);
    Object& child = create_object(world, parent.id, kNothing);
    add_property(world, parent, "p", 1, parent.id, kPropertyRead);
    const Symbol name = world.symbols().intern("p");
    find_property(world, child, name);
    parent.own_slot(name)->perms = 0;  // Behind the cache's back.
    find_property(world, child, name);
  });
  CHECK(ending.aborted == kAssertsEverything);
  CHECK(test::contains(ending.errors, "is_still_true") == kAssertsEverything);
}

}  // namespace
}  // namespace mood
