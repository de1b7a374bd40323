// What the dense model cannot show: sparseness, stamps, dirty rows, scale and finalization.
#include <algorithm>
#include <string>

#include "db/journal/journal.h"
#include "db/loading/world_reader.h"
#include "db/objects/prepositions.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/finalization.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"
#include "tests/support/catch.h"

namespace mood {

namespace {

// #0 defines `p` and `:p`, and #1 is its child.
struct SmallWorld {
  SmallWorld() {
    add_property(world, root, "p", 1, root.id, kPropertyRead | kPropertyChown);
    add_property(world, root, ":p", 1, root.id, kPropertyRead | kPropertyWrite);
    world.journal().track_changes(true);
  }

  Object& child_of(const Object& parent) { return create_object(world, parent.id, root.id); }
  void add_callable(Object& object, std::string_view names) {
    add_verb(world, object, {.names = names, .perms = kVerbExecute});
  }
  FoundVerb callable(Object& object, const Value& name) {
    return find_callable_verb(world, object, name.as_str());
  }
  Error set_waif(const Value& waif, Value value) {
    return set_waif_property(world, waif.as_waif(), Value("p").as_str(), root.id, std::move(value));
  }
  // How many verbs were due.
  int finalize() {
    int count = 0;
    while (needs_finalization(world)) {
      while (const std::optional<Value> value = begin_finalization(world)) {
        ++count;
        finish_finalization(world, *value);
      }
    }
    return count;
  }

  World world;
  Object& root = create_object(world, kNothing, kNothing);
  Object& child = child_of(root);
  Symbol p = world.symbols().intern("p");
};

}  // namespace

TEST_CASE_METHOD(SmallWorld, "an object has a slot only while it differs from its parent") {
  CHECK(child.slots.empty());
  set_property_value(world, child, p, 2);
  CHECK(child.slots.size() == 1);
  clear_property(world, child, p);
  CHECK(child.slots.empty());
  set_property_info(world, root, p, root.id, 0);
  CHECK(child.slots.size() == 1);
}

TEST_CASE_METHOD(SmallWorld, "creating, moving and recycling leaves renews no stamp") {
  const std::uint64_t stamp = child.shape->stamp;
  const std::uint64_t root_stamp = root.shape->stamp;
  Object& sibling = child_of(root);
  CHECK(sibling.shape == child.shape);
  set_property_value(world, sibling, p, 2);
  move_object(world, sibling, root.id, 0, 0);
  recycle_object(world, sibling);
  recycle_object(world, child_of(child));
  set_property_value(world, root, p, 3);
  world.journal().commit();
  CHECK(child.shape->stamp == stamp);
  CHECK(root.shape->stamp == root_stamp);
}

TEST_CASE_METHOD(SmallWorld, "a change renews the stamps below it and no others") {
  const Object& nephew = child_of(child_of(root));
  const Object& grandchild = child_of(child);
  const std::uint64_t nephew_stamp = nephew.shape->stamp;
  const std::uint64_t first = grandchild.shape->stamp;
  set_property_value(world, child, p, 2);
  const std::uint64_t second = grandchild.shape->stamp;
  add_callable(child, "look");
  CHECK(second != first);
  CHECK(grandchild.shape->stamp != second);
  CHECK(nephew.shape->stamp == nephew_stamp);
}

TEST_CASE_METHOD(SmallWorld, "lookups stay right after a cache has passed its bound") {
  add_callable(root, "look");
  int found = 0;
  for (int index = 0; index < 3000; ++index) {
    found += callable(child, "missing" + std::to_string(index)) ? 1 : 0;
    found += callable(child, "LOOK") ? 1 : 0;
  }
  CHECK(found == 3000);
}

TEST_CASE_METHOD(SmallWorld, "a chain far deeper than the stack can be searched and changed") {
  Object* leaf = &child;
  for (int depth = 0; depth < 100'000; ++depth) {
    leaf = &child_of(*leaf);
  }
  add_callable(root, "look");
  CHECK(callable(*leaf, "look").definer == &root);
  CHECK(delete_property(world, root, p));
  CHECK(!find_property(world, *leaf, p));
  CHECK(change_parents(world, root, leaf->id) == Error::RecMove);
  world.journal().rollback();
  CHECK(world.max_object() == child.id);
}

TEST_CASE_METHOD(SmallWorld, "stacked diamonds are walked once each") {
  Object* bottom = &child;
  for (int level = 0; level < 80; ++level) {
    bottom = &create_object(world, Value::list_of({child_of(*bottom).id, child_of(*bottom).id}),
                            root.id);
  }
  CHECK(!callable(*bottom, "look"));
  add_callable(root, "look");
  CHECK(callable(*bottom, "look"));
  CHECK(ancestors_of(world, *bottom).size() == 241);
  CHECK(descendants_of(world, root).size() == 241);
  CHECK(change_parents(world, child, kNothing) == Error::None);
  CHECK(!find_property(world, *bottom, p));
}

TEST_CASE_METHOD(SmallWorld, "contents keep their order when ranks run out of gaps") {
  std::vector<ObjId> expected;
  for (std::size_t count = 0; count < 600; ++count) {
    const std::size_t index = count < 300 ? std::min<std::size_t>(count, 1) : count - 290;
    Object& item = child_of(root);
    move_object(world, item, child.id, index + 1, 0);
    expected.insert(expected.begin() + static_cast<Int>(index), item.id);
  }
  const Value contents = contents_of(child);
  CHECK(std::equal(expected.begin(), expected.end(), contents.as_list().begin(),
                   contents.as_list().end(),
                   [](ObjId id, const Value& item) { return item.as_obj() == id; }));
  CHECK(contents.shares(contents_of(child)));
}

TEST_CASE_METHOD(SmallWorld, "a thousand writes dirty one slot, and a rollback none") {
  for (int value = 0; value < 1000; ++value) {
    set_property_value(world, child, p, value);
    world.journal().commit();
  }
  CHECK(!child.own_slot(p)->journaled);
  set_property_value(world, root, p, 5);
  world.journal().rollback();
  CHECK(world.journal().dirty_rows() == 1);
  CHECK(world.journal().take_changes().rows() ==
        std::vector<DirtyRow>{
            {key_of(child), DirtyRow::Kind::Slot, 0, static_cast<std::uint32_t>(p)}});
  CHECK(!world.journal().is_dirty());
}

TEST_CASE_METHOD(SmallWorld, "creating and moving an object dirties neither parent nor place") {
  Object& item = child_of(root);
  move_object(world, item, child.id, 0, 0);
  Changes changes = world.journal().take_changes();
  CHECK(changes.rows() == std::vector<DirtyRow>{{key_of(item), DirtyRow::Kind::Whole}});
  CHECK(changes.max_object);
}

TEST_CASE_METHOD(SmallWorld, "changing one verb dirties only that verb") {
  add_callable(root, "one");
  add_callable(root, "two");
  world.journal().take_changes();
  replace_verb(world, root, 1, {.names = "three"});
  CHECK(world.journal().take_changes().rows() ==
        std::vector<DirtyRow>{{key_of(root), DirtyRow::Kind::Verb, 0, 1}});
}

TEST_CASE_METHOD(SmallWorld, "the store is not asked to erase entities that came and went") {
  new_waif(world, root.id, root.id);
  create_anonymous(world, root.id, root.id);
  CHECK(finalize() == 0);
  Changes changes = world.journal().take_changes();
  CHECK(changes.waifs.empty());
  CHECK(std::ranges::count(changes.rows(), DirtyRow::Kind::Vacated, &DirtyRow::kind) == 0);

  Value stored = new_waif(world, root.id, root.id);
  const std::uint64_t id = stored.as_waif().id;
  CHECK(world.journal().take_changes().waifs.contains(id));
  stored = 0;
  finalize();
  CHECK(world.journal().take_changes().waifs.contains(id));
  CHECK(find_waif(world, id) == nullptr);
}

TEST_CASE_METHOD(SmallWorld, "a waif that its verb revives is not finalized again") {
  add_callable(root, ":recycle");
  new_waif(world, root.id, root.id);
  CHECK(pending_finalization(world).size() == 1);
  Value revived = begin_finalization(world).value_or(Value());
  finish_finalization(world, revived);
  CHECK(finalize() == 0);
  CHECK(all_waifs(world).size() == 1);
  revived = 0;
  CHECK(finalize() == 0);
  CHECK(all_waifs(world).empty());
}

TEST_CASE_METHOD(SmallWorld, "a rollback neither finalizes what it restores nor what it unmakes") {
  add_callable(root, "recycle :recycle");
  set_property_value(world, root, p, create_anonymous(world, root.id, root.id));
  world.journal().commit();
  set_property_value(world, root, p, new_waif(world, root.id, root.id));
  create_anonymous(world, root.id, root.id);
  world.journal().rollback();
  CHECK(finalize() == 0);
  CHECK(world.find(root.own_slot(p)->value) != nullptr);
  CHECK(all_anonymous(world).size() == 1);
  CHECK(all_waifs(world).empty());
}

TEST_CASE_METHOD(SmallWorld, "a cycle through a list and a waif is collected once it is let go") {
  add_callable(root, "recycle");
  Value list = Value::list_of({create_anonymous(world, root.id, root.id)});
  {
    const Value waif = new_waif(world, root.id, root.id);
    set_property_value(world, *world.find(list.as_list()[0]), p, waif);
    REQUIRE(set_waif(waif, list) == Error::None);
  }
  request_cycle_collection(world);
  CHECK(finalize() == 0);
  list = 0;
  request_cycle_collection(world);
  CHECK(finalize() == 1);
  CHECK(all_anonymous(world).empty());
  CHECK(all_waifs(world).empty());
}

TEST_CASE_METHOD(SmallWorld, "cycles are collected unasked once there are many") {
  for (int count = 0; count < 2500; ++count) {
    const Value anon = create_anonymous(world, root.id, root.id);
    set_property_value(world, *world.find(anon), p, anon);
  }
  finalize();
  CHECK(all_anonymous(world).empty());
}

TEST_CASE_METHOD(SmallWorld, "a long chain of waifs is freed without recursion") {
  Value head;
  for (int count = 0; count < 50'000; ++count) {
    Value next = new_waif(world, root.id, root.id);
    set_waif(next, std::move(head));
    head = std::move(next);
  }
  head = 0;
  finalize();
  CHECK(all_waifs(world).empty());
}

TEST_CASE_METHOD(SmallWorld, "a waif is searched for once in a list that shares itself") {
  const Value waif = new_waif(world, root.id, root.id);
  const Value holder = Value::list_of({waif});
  Value doubled = Value::list_of({1});
  for (int level = 0; level < 100; ++level) {
    doubled = Value::list_of({doubled, doubled});
  }
  CHECK(set_waif(waif, doubled) == Error::None);
  CHECK(set_waif(waif, Value::list_of({holder, doubled})) == Error::RecMove);
}

TEST_CASE("a star in a verb's name marks how short a word may be") {
  const Text bytes;
  CHECK(verb_names_match(bytes, "get l*ook", "LO"));
  CHECK(!verb_names_match(bytes, "get l*ook", "ge"));
  CHECK(!verb_names_match(bytes, "l*ook", "looks"));
  CHECK(verb_names_match(bytes, "foo*", "foolish"));
  CHECK(verb_names_match(bytes, "*", ""));
  CHECK(!verb_names_match(bytes, "é*cho", "É"));
  CHECK(verb_names_match(Text(StringMode::Utf8), "é*cho", "É"));
}

TEST_CASE("the earliest preposition wins, and the table's order breaks a tie") {
  const auto found = [](const std::vector<std::string>& words) {
    const PrepositionMatch match =
        find_preposition(words).value_or(PrepositionMatch{kNoPreposition});
    return to_literal(
        Value::list_of({preposition_name(match.preposition), match.first, match.count}));
  };
  CHECK(found({"box", "IN", "front", "of", "me", "with", "care"}) == R"({"in front of", 1, 3})");
  CHECK(found({"in", "front"}) == R"({"in/inside/into", 0, 1})");
  CHECK(found({"off", "of", "it"}) == R"({"off/off of", 0, 1})");
  CHECK(found({"out"}) == R"({"none", 0, 0})");
}

}  // namespace mood
