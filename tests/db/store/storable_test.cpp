#include "db/store/rows/storable.h"

#include <functional>
#include <string>

#include "db/journal/journal.h"
#include "db/world/hierarchy.h"
#include "db/world/verbs.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"
#include "tests/support/child_process.h"

namespace mood::store_test {
namespace {

// Does what only a bug could, in a transaction that also makes an honest change. Returns the log.
std::string commit_with_bug(const std::function<void(Rig&)>& bug) {
  Rig rig;
  rig.set("first", "confirmed");
  rig.close();
  const test::ChildEnding ending = test::run_in_child([&] {
    rig.open();
    rig.set("first", "beside the bug");
    bug(rig);
    rig.close();
  });
  CHECK(ending.aborted);
  rig.open();
  CHECK(rig.get("first").view() == "confirmed");
  return ending.errors;
}

// Setting a flag makes the store write the object's head.
Object& changed_head(Rig& rig) {
  set_flag(*rig.world, rig.object(1), kWizardFlag, !rig.object(1).has(kWizardFlag));
  return rig.object(1);
}

TEST_CASE("a head that could not be loaded stops the process before the commit") {
  const auto bug = GENERATE(
      as<std::function<void(Object&)>>(), [](Object& object) { object.location = ObjId{99}; },
      [](Object& object) { object.parents = ObjId{99}; }, [](Object& object) { object.name = 1; });
  const std::string log = commit_with_bug([&](Rig& rig) { bug(changed_head(rig)); });
  CHECK(log.starts_with("*** PANIC: Assertion failed at group_builder.cpp:"));
  CHECK(contains(log, "has_storable_head"));
}

TEST_CASE("a verb that could not be loaded stops the process before the commit") {
  const std::string log = commit_with_bug(
      [](Rig& rig) { add_verb(*rig.world, rig.object(1), {.names = "look", .preposition = 99}); });
  CHECK(contains(log, "is_storable(verb)"));
}

TEST_CASE("a task that could not be loaded stops the process before the commit") {
  const std::string log = commit_with_bug([](Rig& rig) {
    StoredTask task = forked_task(7, "return 1;\n");
    task.frames.front().verb_names = 1;
    rig.tasks->put(task);
  });
  CHECK(contains(log, "is_storable(task)"));
}

}  // namespace
}  // namespace mood::store_test
