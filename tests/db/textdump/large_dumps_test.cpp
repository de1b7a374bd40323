// Dumps of deep and wide hierarchies, whose cost is counted in the steps of searches.
#include <memory>
#include <optional>
#include <string>

#include "db/loading/world_builder.h"
#include "db/value/list.h"
#include "db/world/world_internals.h"
#include "tests/db/textdump/small_dump.h"
#include "tests/support/catch.h"

namespace mood::test {
namespace {

TEST_CASE("writing and reading a dump search no ancestors, whatever the hierarchy's form") {
  const std::string form = GENERATE("chain", "ladder", "mixins");
  CAPTURE(form);
  // Each object defines one property, and its parents have higher numbers than it has.
  const Int count = form == "ladder" ? 200 : 1100;
  textdump::Dump dump{.world = std::make_unique<World>()};
  {
    WorldBuilder builder(*dump.world);
    for (Int id = 0; id < count; ++id) {
      const Int most_parents = form == "chain" ? 1 : form == "ladder" ? 2 : id == 0 ? count : 0;
      Value parents = Value::list_of();
      for (Int parent = id + 1; parent < count && parent <= id + most_parents; ++parent) {
        list_append(parents, ObjId{parent});
      }
      Object& object = builder.add_object(ObjId{id}, {.parents = parents});
      const std::string name = "p" + std::to_string(id);
      builder.define_property(object, name);
      builder.add_slot(object, dump.world->symbols().intern(name), id, ObjId{id}, kPropertyRead);
    }
    builder.finish();
  }

  TextLog log;
  const textdump::Dump copy = load(save(dump, log), log);
  CHECK(internals_of(*dump.world).shapes.search_steps() == 0);
  CHECK(internals_of(*copy.world).shapes.search_steps() == 0);
  CHECK(log.text.empty());
  Object& lowest = *copy.world->find(ObjId{0});
  CHECK(lowest.slots.size() == 1);
  const Symbol highest = copy.world->symbols().intern("p" + std::to_string(count - 1));
  const std::optional<Property> property = find_property(*copy.world, lowest, highest);
  CHECK(
      (property && property->value->as_int() == count - 1 && property->owner == ObjId{count - 1}));
}

}  // namespace
}  // namespace mood::test
