// Checksums: a changed row is found and named, is still served, and can be accepted.
#include "db/store/snapshot.h"
#include "db/store/world_file.h"
#include "db/value/list.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

std::string edits_in(const Rig& rig) {
  const Snapshot::Findings found = Snapshot(rig.path).check();
  CHECK(found.problems.empty());
  std::string report;
  for (const std::string& edit : found.edits) {
    report += edit + "\n";
  }
  return report;
}

void furnish(Rig& rig) {
  {
    const Value waif = new_waif(*rig.world, kSystemObject, kSystemObject);
    set_waif_property(*rig.world, waif.as_waif(), Value("w").as_str(), kSystemObject, "held");
    rig.set("first", Value::list_of({waif, std::string(40'000, 'x')}));
  }
  rig.set("second", "a lamp");
  add_verb(*rig.world, rig.object(1), {.names = "look", .source = "return 1;\n"});
  rig.tasks->put(forked_task(7, "x = 1;\n"));
  rig.tasks->set_channel(3, "open");
  rig.close();
}

TEST_CASE("one changed letter in any table is named, served with a warning, and can be accepted") {
  using Edit = std::pair<const char*, const char*>;
  const auto [change, subject] = GENERATE(
      Edit{"UPDATE objects SET name = 'x' WHERE id = 1", "#1"},
      Edit{"UPDATE objects SET flags = 4 WHERE id = 1", "#1"},
      Edit{"UPDATE properties SET name = 'First' WHERE position = 1", "the definition of #0.First"},
      Edit{"UPDATE slots SET value = 'a lump' WHERE name = 'second'", "#0.second"},
      Edit{"UPDATE slots SET value = 1, type = 0 WHERE name = 'second'", "#0.second"},
      Edit{"UPDATE nodes SET bytes = 'y' || substr(bytes, 2) WHERE id = 2", "#0.first"},
      Edit{"UPDATE nodes SET bytes = bytes || 'longer' WHERE id = 1", "#0.first"},
      Edit{"UPDATE verbs SET source = replace(source, '1', '2')", "#1:look"},
      Edit{"UPDATE waifs SET owner = 1", "waif 1"},
      Edit{"UPDATE waif_slots SET value = 'help'", "the property w of waif 1"},
      Edit{"UPDATE tasks SET due = 5", "task 7"},
      Edit{"UPDATE records SET value = 'shut'", "channel 3"},
      Edit{"UPDATE meta SET value = 9 WHERE name = 'max_object'", "the entry max_object"},
      Edit{"INSERT INTO connections (id, player, listener) VALUES (1, 1, 0)", "the entry 1"});
  INFO(change);
  const std::string finding = std::string(subject) + " is not as mood stored it";
  Rig rig;
  furnish(rig);
  CHECK(edits_in(rig).empty());
  sql(rig.path, change);
  CHECK(edits_in(rig).starts_with(finding));

  rig.open();
  CHECK(contains(rig.log.text(), finding));
  CHECK(contains(refusal([&] { accept_hand_edits(rig.path); }), "is in use"));
  const std::string served = describe(*rig.world);
  rig.close();
  CHECK(edits_in(rig).starts_with(finding));

  accept_hand_edits(rig.path);
  CHECK(edits_in(rig).empty());
  rig.open();
  const bool is_same = describe(*rig.world) == served;
  CHECK(is_same);
}

TEST_CASE("edits and damage are found in a table that is read in many batches") {
  Rig rig;
  for (Int id = 0; id < 6000; ++id) {
    rig.tasks->set_channel(id, std::to_string(id) + std::string(id % 50 == 0 ? 3000 : 200, 'x'));
  }
  rig.reopen();
  CHECK(rig.tasks->channels.size() == 6000);
  CHECK(rig.tasks->channels.at(5950).view().starts_with("5950xxx"));
  rig.close();
  sql(rig.path, "UPDATE records SET value = 'other' WHERE id = 5999");
  CHECK(edits_in(rig).starts_with("channel 5999 is not"));
  sql(rig.path, "UPDATE records SET type = 0 WHERE id = 3001");
  CHECK(contains(refusal([&] { rig.open(); }), "in records (3001, channel), "));
}

TEST_CASE("a row that was copied by hand keeps its large value when the original goes") {
  Rig rig;
  rig.set("first", numbers(20'000));
  rig.close();
  sql(rig.path,
      "INSERT INTO slots SELECT 1, name, owner, perms, type, nodes, value, checksum FROM slots "
      "WHERE name = 'first'");
  CHECK(contains(edits_in(rig), "counts 1 uses, but has 2"));
  rig.open();
  rig.set("first", 0);
  rig.settle();
  rig.reopen();
  CHECK(property_value(*rig.world, ObjId{1}, "first")->as_list().size() == 20'000);
}

TEST_CASE("after a property is deleted by hand, later changes to definitions are stored rightly") {
  Rig rig;
  rig.set("first", numbers(20'000));
  rig.close();
  sql(rig.path, "DELETE FROM properties WHERE name = 'first'");
  sql(rig.path, "DELETE FROM slots WHERE name = 'first'");
  rig.open();
  add_property(*rig.world, rig.object(0), "last", 0, kSystemObject, 0);
  rig.settle();
  CHECK(sql(rig.path, "SELECT position || name FROM properties") == "1second,2:w,3last");
  CHECK(rig.count("nodes") == 0);
}

}  // namespace
}  // namespace mood::store_test
