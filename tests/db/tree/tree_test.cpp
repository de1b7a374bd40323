#include <string>

#include "db/tree/directory.h"
#include "db/tree/reader.h"
#include "db/tree/writer.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace mood::test {
namespace {

// It is in the very form that an export gives, and uses every part of the format.
constexpr const char* kSample = "db/tree/sample";

WholeWorld load_directory(const std::string& path) {
  TextLog log;
  return tree::read_directory(path, {}, log);
}

// #0 is the given text, and may inherit `size` from #1.
WholeWorld load(const std::string& text, const std::string& settings = "tree_format 1") {
  TextLog log;
  const TreeFile files[] = {{"world.moo", settings},
                            {"objects/a.moo", text},
                            {"objects/b.moo", "object #1\nowner #1\nproperty size = 1"},
                            {"objects/.#b.moo", "an editor's lock"}};
  return tree::read_files(files, {}, log);
}

std::string refusal(const std::string& text) {
  return refusal_of([&] { load(text); });
}

TEST_CASE("a tree is written back byte for byte") {
  const Scratch scratch;
  tree::write_directory(load_directory(kSample).view(), scratch.path("out"), {});
  std::filesystem::copy(kSample, scratch.path("in"), std::filesystem::copy_options::recursive);
  REQUIRE(tree::list_tree_files(scratch.path("out")) == tree::list_tree_files(kSample));
  for (const std::string& name : tree::list_tree_files(kSample)) {
    CHECK(scratch.read("out/" + name) == scratch.read("in/" + name));
  }
}

TEST_CASE("a tree's files mean what they say") {
  const WholeWorld whole = load_directory(kSample);
  World& world = *whole.world;
  CHECK(world.text().mode() == StringMode::Utf8);
  CHECK(world.max_object() == ObjId{5});
  CHECK(to_literal(players_of(world)) == "{#2, #1}");
  CHECK(to_literal(contents_of(*world.find(ObjId{0}))) == "{#2, #1}");
  CHECK(property_value(world, ObjId{1}, "text")->view() == "é \"q\" \\ \n\t\x01");
  CHECK(verbs_of(*world.find(ObjId{0}))[0].source.view() ==
        "// As typed.\nif (x)\n\n    endverb;\nendif\n");
  const Value& waif = *property_value(world, ObjId{0}, "holder");
  CHECK(world.find(waif.as_waif().properties.at(0).value)->name.view() == "Nameless");
  CHECK(whole.tasks.at(0).frames.at(1).continuation.value().builtin == "move");
  CHECK(whole.records.at(0).kind == "channel");
}

TEST_CASE("a file written by hand may leave out what is usual") {
  const WholeWorld whole = load(
      "// A comment.\r\nobject #0\nowner #7 // Another.\nparent #1\ncontents_order {#9}\n\nset "
      "SIZE = [1->-2,\n 2 -> {},\n]\n"
      "property p = 1e3\nverb go any with any\nreturn 1;\r\nendverb\n\n\n");
  World& world = *whole.world;
  Object& object = *world.find(ObjId{0});
  const Property size = find_property(world, object, world.symbols().intern("size")).value();
  CHECK(to_literal(*size.value) == "[1 -> -2, 2 -> {}]");
  CHECK(size.owner == ObjId{7});
  CHECK(to_literal(*property_value(world, ObjId{0}, "p")) == "1000.0");
  CHECK(verbs_of(object)[0].source.view() == "return 1;\n");
  CHECK(verbs_of(object)[0].owner == ObjId{7});
}

TEST_CASE("a mistake in a tree is refused with its file and line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"colour 3", "2: expected `property', `set' or `verb'"},
      {"name Ada", "2: expected a value, found `Ada'"},
      {"name \"a\"\nname \"b\"", "3: the object's name is given twice"},
      {"owner 3", "2: expected a value of type object"},
      {"flags wizzard", "2: unknown flag `wizzard'"},
      {"\nparent #8", "3: the parent #8 does not exist"},
      {"parent #0", "2: the parent chain of #0 has a loop"},
      {"parents {#1, #1}", "2: #1 is listed twice"},
      {"location #0", "2: the location chain of #0 has a loop"},
      {"parent #1\nset sise = 2", "3: no ancestor defines \"sise\""},
      {"parent #1\nset size owner #1 = 2", "3: give both"},
      {"property a = 1\nproperty A = 2", "3: the property \"A\" is given twice"},
      {"property a = clear", "2: this property needs a value"},
      {"property a = {clear}", "2: `clear' and `none' cannot be part"},
      {"property a = [1 -> none]", "2: `clear' and `none' cannot be part"},
      {"property a = [none -> 1]", "2: `clear' and `none' cannot be part"},
      {"property a = \"open", "2: this string is not closed"},
      {"property a = \"\\q\"", "2: expected one of"},
      {"property a = \"caf\xE9\"", "2: `property a = \"caf\\xE9\"' is not valid UTF-8"},
      {"property a = {1,\n2", "2: this list or map is never closed"},
      {"property a = {1\n2}", "3: expected `,' or `}'"},
      {"property a = [1 -> 1, 1 -> 2]", "2: the map has the key 1 twice"},
      {"property a = 99999999999999999999", "2: expected a number that fits"},
      {"property a perms \"rx\" = 1", "2: these permissions are made of"},
      {"verb a this sideways this", "2: `sideways' is not a preposition"},
      {"verb a this none this\n  x;\nverb b this none this\nendverb",
       "2: this verb has no `endverb'"},
  }));
  const std::string expected = "objects/a.moo:" + message;
  CHECK(refusal("object #0\n" + text).substr(0, expected.size()) == expected);
}

TEST_CASE("a tree that has lost a waif is refused, since the waif's properties would be lost") {
  CHECK(refusal("object #0\nproperty p = {\nwaif(7)}") ==
        "objects/a.moo:3: waif 7 is not in waifs.moo");
}

TEST_CASE("not even a task may have a map whose key is no value") {
  TextLog log;
  const TreeFile files[] = {{"world.moo", "tree_format 1"},
                            {"tasks.moo", "record channel 1 = [clear -> 1]"}};
  CHECK(refusal_of([&] { tree::read_files(files, {}, log); }).starts_with("tasks.moo:1: `clear'"));
}

TEST_CASE("a waif's property that is given no value is not set") {
  TextLog log;
  const TreeFile files[] = {{"world.moo", "tree_format 1"},
                            {"objects/0.moo", "object #0\nproperty \":w\" = waif(1)"},
                            {"waifs.moo", "waif 1 class #0 owner #0\nset w = none"}};
  const WholeWorld whole = tree::read_files(files, {}, log);
  CHECK(property_value(*whole.world, ObjId{0}, ":w")->as_waif().properties.empty());
}

TEST_CASE("a tree's objects and format are checked") {
  CHECK(refusal("object #1") == "objects/b.moo:1: another file defines #1 too");
  CHECK(refusal("object #99999999999").starts_with("objects/a.moo:1: objects are numbered"));
  CHECK(refusal_of([] {
          load("object #0", "tree_format 2");
        }).starts_with("world.moo:1: tree format 2 is unknown"));
  CHECK(contains(refusal_of([] { load_directory("db/tree"); }), "world.moo: this file is missing"));
}

TEST_CASE("a deep value goes through a tree in linear space") {
  const Scratch scratch;
  constexpr std::size_t kDepth = 100000;
  const std::string nested = std::string(kDepth, '{') + std::string(kDepth, '}');
  tree::write_directory(load("object #0\nproperty p = " + nested).view(), scratch.path("t"), {});
  CHECK(scratch.read("t/objects/0.moo").size() < 3 * kDepth);
  CHECK((to_literal(*property_value(*load_directory(scratch.path("t")).world, ObjId{0}, "p")) ==
         nested));
}

TEST_CASE("an export over an earlier one removes stale objects and nothing else") {
  const Scratch scratch;
  scratch.write("t/README", "mine");
  scratch.write("t/objects/notes.txt", "mine");
  scratch.write("t/objects/rooms/hall.moo", "object #0\nname \"Old\"\n");
  scratch.write("t/objects/1.moo", "object #9\n");
  scratch.write("t/tasks.moo", "connection #1 #0\n");
  tree::write_directory(load("object #0\nname \"New\"").view(), scratch.path("t"), {});
  CHECK(tree::list_tree_files(scratch.path("t")) ==
        std::vector<std::string>{"objects/1_.moo", "objects/rooms/hall.moo", "world.moo"});
  CHECK(contains(scratch.read("t/objects/rooms/hall.moo"), "New"));
  CHECK((scratch.has("t/README") && scratch.has("t/objects/notes.txt") &&
         !scratch.has("t/.mood-staging")));
}

TEST_CASE("a tree's digests ignore names, and keep the tasks apart") {
  tree::TreeDigest plain;
  plain.add("objects/0.moo", "a");
  plain.add("objects/1.moo", "b");
  tree::TreeDigest busy;
  busy.add("objects/hall.moo", "b");
  busy.add("objects/system.moo", "a");
  busy.add("tasks.moo", "c");
  REQUIRE(busy.parts().size() == 2);
  CHECK(plain.parts() == std::vector{busy.parts().front()});
  CHECK(busy.includes(plain));
  CHECK_FALSE(plain.includes(busy));
}

TEST_CASE("an export refuses to replace a file that is no part of a tree") {
  const Scratch scratch;
  const std::string name = GENERATE("t/objects/0.moo", "t/world.moo", "t/tasks.moo", "t/waifs.moo");
  scratch.write(name, "@program me:precious\n");
  CHECK(contains(
      refusal_of([&] { tree::write_directory(load("object #0").view(), scratch.path("t"), {}); }),
      "will not export"));
  CHECK(scratch.read(name) == "@program me:precious\n");
}

TEST_CASE("a tree whose export was interrupted is refused until it is exported again") {
  const Scratch scratch;
  scratch.write("t/.mood-unfinished", "");
  CHECK(contains(refusal_of([&] { load_directory(scratch.path("t")); }), "interrupted"));
  tree::write_directory(load("object #0").view(), scratch.path("t"), {});
  CHECK(load_directory(scratch.path("t")).world->max_object() == ObjId{1});
}

}  // namespace
}  // namespace mood::test
