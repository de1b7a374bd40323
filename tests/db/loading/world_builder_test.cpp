#include "db/loading/world_builder.h"

#include "db/journal/journal.h"
#include "db/loading/dense_layout.h"
#include "db/loading/world_reader.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/finalization.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "tests/support/catch.h"

namespace mood {

namespace {

constexpr ObjId kOne{1};
constexpr ObjId kTwo{2};
constexpr ObjId kThree{3};

struct Loading {
  std::string failure() {
    try {
      builder.finish();
    } catch (const InconsistentWorld& error) {
      return error.what();
    }
    return "none";
  }

  World world;
  WorldBuilder builder{world};
};

}  // namespace

TEST_CASE_METHOD(Loading, "dense slots load sparsely and read back the same") {
  Object& child = builder.add_object(kTwo, {.owner = kTwo, .parents = kOne});
  Object& parent = builder.add_object(kOne, {.owner = kOne});
  for (const char* name : {"plain", "chowned", "odd"}) {
    builder.define_property(parent, name);
  }
  builder.define_property(child, "own");
  builder.set_dense_slots(parent, {{.value = 1, .owner = kOne},
                                   {.value = 2, .perms = kPropertyChown, .owner = kOne},
                                   {.value = 3, .owner = kOne}});
  builder.set_dense_slots(child, {{.value = 4, .owner = kTwo},
                                  {.value = Value::clear(), .owner = kOne},
                                  {.value = Value::clear(), .perms = kPropertyChown, .owner = kTwo},
                                  {.value = Value::clear(), .owner = kThree}});
  builder.finish();

  CHECK(child.slots.size() == 2);
  CHECK(property_value(world, kTwo, "ODD")->as_int() == 3);
  const std::vector<SlotView> dense = DenseLayout(world).slot_views(child);
  REQUIRE(dense.size() == 4);
  CHECK(dense[0].value->as_int() == 4);
  CHECK(dense[1].value == nullptr);
  CHECK(dense[1].owner == kOne);
  CHECK(dense[2].owner == kTwo);
  CHECK(dense[3].owner == kThree);
  CHECK(!world.journal().has_changes());
}

TEST_CASE_METHOD(Loading, "an override takes the inherited owner and permissions") {
  Object& child = builder.add_object(kTwo, {.inheriting_owner = kThree, .parents = kOne});
  Object& parent = builder.add_object(kOne, {});
  const Symbol name = world.symbols().intern("p");
  builder.add_override(child, name, 2);
  builder.define_property(parent, "p");
  builder.add_slot(parent, name, 1, kOne, kPropertyChown);
  builder.finish();

  const Slot& slot = child.slots.at(0);
  CHECK((slot.value.as_int() == 2 && slot.owner == kThree && slot.perms == kPropertyChown));
  CHECK(!world.journal().has_changes());
}

TEST_CASE_METHOD(Loading, "given orders are kept, also for a child of two parents") {
  Object& left = builder.add_object(kSystemObject, {});
  Object& right = builder.add_object(kOne, {.location = kSystemObject});
  builder.add_object(kTwo,
                     {.flags = kPlayerFlag, .parents = Value::list_of({kSystemObject, kOne})});
  builder.add_object(kThree, {.flags = kPlayerFlag, .location = kSystemObject, .parents = kOne});
  builder.order_children(left, {kTwo});
  builder.order_children(right, {kThree, kTwo});
  builder.order_contents(left, {kThree, kOne});
  builder.order_players({kThree, kTwo});
  builder.finish();
  create_object(world, kOne, kOne);

  CHECK(to_literal(children_of(right)) == "{#3, #2, #4}");
  CHECK(to_literal(contents_of(left)) == "{#3, #1}");
  CHECK(to_literal(players_of(world)) == "{#3, #2}");
}

TEST_CASE("entities can be named before they are added, and unused ones await finalization") {
  World world;
  {
    WorldBuilder builder(world);
    Object& holder = builder.add_object(kSystemObject, {});
    builder.define_property(holder, ":p");
    builder.set_dense_slots(holder, {{.value = builder.waif(7)}});
    builder.set_dense_waif_property(7, 0, builder.anonymous(8));
    builder.add_waif(7, kSystemObject, kSystemObject);
    builder.add_anonymous(8, {});
    builder.add_anonymous(9, {});
    builder.add_anonymous(10, {.parents = kThree});
    builder.finish();
  }
  CHECK(world.find(find_waif(world, 7)->properties.at(0).value) == find_anonymous(world, 8));
  CHECK(find_anonymous(world, 10) == nullptr);
  REQUIRE(pending_finalization(world).size() == 1);
  CHECK(pending_finalization(world)[0].as_anon().id == 9);
  CHECK(create_anonymous(world, kNothing, kNothing).as_anon().id == 11);
}

TEST_CASE_METHOD(Loading, "an inconsistent world is refused with the object and the cause") {
  Object& object = builder.add_object(kOne, {});
  SECTION("a missing parent") {
    object.parents = kTwo;
    CHECK(failure() == "#1 has a parent that does not exist: #2");
  }
  SECTION("a loop of parents") {
    object.parents = kOne;
    CHECK(failure() == "#1 has a loop among its ancestors");
  }
  SECTION("a loop of locations") {
    object.location = kOne;
    CHECK(failure() == "#1 is in a loop of locations");
  }
  SECTION("a value with no definition") {
    builder.add_slot(object, world.symbols().intern("stray"), 1, kOne, 0);
    CHECK(failure() == R"(#1 has a value for "stray", which nothing defines)");
  }
  SECTION("a definition with no value") {
    builder.define_property(object, "bare");
    CHECK(failure() == R"(#1 defines "bare" but has no value for it)");
  }
  SECTION("contents that are elsewhere") {
    builder.add_object(kTwo, {});
    builder.order_contents(object, {kTwo});
    CHECK(failure() == "#1 lists contents other than the objects that are in it");
  }
  SECTION("a number that is taken or absurd") {
    CHECK_THROWS_AS(builder.add_object(kOne, {}), InconsistentWorld);
    CHECK_THROWS_AS(builder.add_object(ObjId{Int{1} << 40}, {}), InconsistentWorld);
  }
}

}  // namespace mood
