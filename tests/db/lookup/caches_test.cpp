// The lookup caches with more names than they usually hold. Cost is counted in search steps.
#include <string>
#include <vector>

#include "db/value/list.h"
#include "db/world/creation.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/world_internals.h"
#include "tests/support/catch.h"

namespace mood {

namespace {

struct NumberEntry {
  std::uint32_t key = 0;
};

constexpr std::size_t kUsualLimit = LookupCache<NumberEntry>::kUsualLimit;
constexpr std::size_t kManyNames = 3 * kUsualLimit;

// A chain of objects that define one property each. The last is `leaf`.
struct DeepWorld {
  DeepWorld() {
    for (std::size_t level = 0; level < kManyNames; ++level) {
      const std::string name = "p" + std::to_string(level);
      add_property(world, *leaf, name, static_cast<Int>(level), root.id, kPropertyRead);
      names.push_back(world.symbols().intern(name));
      leaf = &create_object(world, leaf->id, root.id);
    }
  }

  // An object with a shape to itself.
  Object& child_with_verb(const Value& parents) {
    Object& child = create_object(world, parents, root.id);
    add_verb(world, child, {.names = "own"});
    return child;
  }

  // Reads every property, checks its value, and returns the steps that this took.
  std::uint64_t steps_to_read_all(Object& object) {
    const std::uint64_t before = shapes.search_steps();
    std::size_t right = 0;
    for (std::size_t level = 0; level < names.size(); ++level) {
      const std::optional<Property> found = find_property(world, object, names[level]);
      right += found && std::cmp_equal(found->value->as_int(), level) ? 1U : 0U;
    }
    CHECK(right == names.size());
    return shapes.search_steps() - before;
  }

  World world;
  Shapes& shapes = internals_of(world).shapes;
  Object& root = create_object(world, kNothing, kNothing);
  Object* leaf = &root;
  std::vector<Symbol> names;
};

}  // namespace

TEST_CASE("a full cache forgets one answer at a time, and finds all the rest") {
  LookupCache<NumberEntry> cache;
  const auto has = [&](std::uint32_t key) {
    return cache.find(key, [](const NumberEntry&) { return true; }) != nullptr;
  };
  constexpr std::uint32_t kKeys = kUsualLimit + 30;
  constexpr std::uint32_t kRounds = 50;
  std::uint32_t misses = 0;
  for (std::uint32_t turn = 0; turn < kKeys * kRounds; ++turn) {
    if (const std::uint32_t key = 1 + ((turn % kKeys) * 7); !has(key)) {
      cache.add({key});
      ++misses;
    }
  }
  CHECK(misses < kKeys * kRounds / 8);
  std::size_t found = 0;
  for (std::uint32_t index = 0; index < kKeys; ++index) {
    found += has(1 + (index * 7)) ? 1U : 0U;
  }
  CHECK(found == kUsualLimit);
  CHECK(cache.size() == kUsualLimit);
}

TEST_CASE_METHOD(DeepWorld, "each of thousands of inherited properties is searched for once") {
  CHECK(steps_to_read_all(*leaf) > 0);
  CHECK(steps_to_read_all(*leaf) == 0);

  Object& other = create_object(world, kNothing, root.id);
  CHECK(steps_to_read_all(child_with_verb(Value::list_of({other.id, leaf->id}))) == 2 * kManyNames);

  set_property_value(world, *world.find(ObjId{1}), names[0], 0);
  CHECK(shapes.budget().bytes() == 0);
}

TEST_CASE_METHOD(DeepWorld, "large caches stay within their budget, and siblings share searches") {
  steps_to_read_all(child_with_verb(leaf->id));
  const std::size_t siblings = CacheBudget::kMostBytes / shapes.budget().bytes() * 3;
  std::uint64_t steps = 0;
  for (std::size_t count = 0; count < siblings; ++count) {
    steps += steps_to_read_all(child_with_verb(leaf->id));
  }
  CHECK(shapes.budget().bytes() <= CacheBudget::kMostBytes);
  // Without sharing, a search would pass half of the chain on average.
  CHECK(steps < siblings * kManyNames * (kManyNames / 2) / 20);

  while (world.max_object() > leaf->id) {
    recycle_object(world, *world.find(world.max_object()));
    reset_max_object(world);
  }
  CHECK(shapes.budget().bytes() <= shape_of(*leaf).properties.bytes());
}

TEST_CASE_METHOD(DeepWorld, "a search for a value ends at the nearest one") {
  set_property_value(world, *leaf, names[0], 7);
  const std::uint64_t before = shapes.search_steps();
  CHECK(property_value(world, create_object(world, leaf->id, root.id).id, "p0")->as_int() == 7);
  CHECK(shapes.search_steps() - before == 1);
}

TEST_CASE("a verb cache grows for the verbs that there are, and not for names that are made up") {
  World world;
  Object& object = create_object(world, kNothing, kNothing);
  const auto call_all = [&](std::size_t count) {
    std::size_t found = 0;
    for (std::size_t index = 0; index < count; ++index) {
      const Value name = "v" + std::to_string(index);
      found += find_callable_verb(world, object, name.as_str()) ? 1U : 0U;
    }
    return found;
  };
  CHECK(call_all(kManyNames) == 0);
  CHECK(shape_of(object).verbs.size() == kUsualLimit);

  constexpr std::size_t kVerbs = kUsualLimit + 200;
  for (std::size_t index = 0; index < kVerbs; ++index) {
    add_verb(world, object, {.names = "v" + std::to_string(index), .perms = kVerbExecute});
  }
  CHECK(call_all(kVerbs) == kVerbs);
  const std::uint64_t steps = internals_of(world).shapes.search_steps();
  CHECK(call_all(kVerbs) == kVerbs);
  CHECK(internals_of(world).shapes.search_steps() == steps);
}

}  // namespace mood
