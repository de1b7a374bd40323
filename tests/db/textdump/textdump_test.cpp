#include <algorithm>
#include <random>
#include <string>

#include "db/files/input_file.h"
#include "db/journal/journal.h"
#include "db/textdump/reader.h"
#include "db/textdump/writer.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "tests/db/textdump/small_dump.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace mood::test {
namespace {

using namespace textdump;

TEST_CASE("every format from 1 to 17 gives the same world") {
  const int format = GENERATE(range(1, kCurrentFormat + 1));
  CAPTURE(format);
  const Dump dump = load(small_dump(format));
  World& world = *dump.world;
  CHECK(world.find(ObjId{1}) == nullptr);
  CHECK(to_literal(players_of(world)) == "{#2}");
  CHECK(to_literal(contents_of(*world.find(ObjId{0}))) == "{#2}");
  CHECK(answer(dump).as_int() == 42);
  const Verb& verb = verbs_of(*world.find(ObjId{0}))[0];
  CHECK(verb.source.view() == "return 1;\n");
  CHECK(
      (verb.direct == ArgumentSpec::This && verb.perms == (kVerbRead | kVerbExecute | kVerbDebug)));
  REQUIRE(dump.tasks.size() == 2);
  const StoredFrame& forked = dump.tasks[0].task.frames.at(0);
  CHECK((forked.first_line == 4 && to_literal(forked.self) == "#2" &&
         to_literal(forked.definer) == "#0"));
  CHECK(dump.tasks[1].task.wake_value.view() == "woken");
  CHECK(dump.tasks[1].positions.at(0).pc == 3);
  CHECK(dump.connections.at(0).player == ObjId{2});
}

TEST_CASE("a dump is written back as it was read") {
  const std::string value =
      GENERATE(as<std::string>(), "9|0.1000000000000000056|", "9|4.940656458412465442e-324|",
               "14|1|", "3|18|", "0|-9223372036854775808|", "2|caf\xE9\r|", "2|.|", "12|-1|",
               "10|2|0|1|4|0|2|k|10|0|");
  CHECK(reloaded(small_dump(kCurrentFormat, value)) == small_dump(kCurrentFormat, value));
}

TEST_CASE("waifs and anonymous objects keep their identity") {
  std::string text =
      small_dump(kCurrentFormat, "4|4|13|c 0|0|2|1|0|12|3|-1|.|13|r 0|.|12|3|12|-1|");
  text = with(text, "|answer|", "|:answer|");
  const std::string links = "|0|2|1|-1|10|0|4|0|1|0|4|0|0|0|1|";
  text = with(text, "0|1|#0:0",
              "1|#3|First" + links + "12|4|2|5|1|#4|Second" + links + "12|3|2|5|0|1|#0:0");
  const Dump dump = load(text);
  const List& items = property_value(*dump.world, ObjId{0}, ":answer")->as_list();
  CHECK(items[0].shares(items[1]));
  CHECK(items[0].as_waif().properties.at(0).value.shares(items[2]));
  CHECK(dump.world->find(items[2])->name.view() == "First");
  CHECK(dump.world->find(items[3]) == nullptr);
  CHECK(reloaded(text) == text);

  const std::string pending = with(small_dump(), "0 values pending finalization|",
                                   "1 values pending finalization|13|c 0|0|2|0|-1|.|");
  CHECK(contains(reloaded(with(pending, "|go*|2|173", "|:recycle|2|173")),
                 "1 values pending finalization|13|c 0|0|2|"));
}

TEST_CASE("the upper half of an error's number is ignored") {
  CHECK(to_literal(answer(load(small_dump(kCurrentFormat, "3|94240172408835|")))) == "E_PERM");
}

TEST_CASE("waifs of the old patch are read under their own type number") {
  TextLog log;
  const std::string text = small_dump(4, "10|c 0|0|2|0|-1|.|");
  CHECK(answer(load(text, log, {.waif_type = 10})).is(Type::Waif));
  CHECK(contains(refusal(text), "old waif patch"));
}

TEST_CASE("a value's depth costs no stack") {
  std::string nested;
  for (int level = 0; level < 100000; ++level) {
    nested += "4|1|";
  }
  const std::string text = small_dump(kCurrentFormat, nested + "4|0|");
  CHECK((reloaded(text) == text));
}

TEST_CASE("a dump cut at any line is refused with that line") {
  const std::string text = small_dump();
  for (std::size_t end = text.find('|') + 1; end < text.size(); end = text.find('|', end) + 1) {
    const std::string message = refusal(text.substr(0, end));
    CAPTURE(message);
    CHECK(message.starts_with("w.db:"));
    CHECK(contains(message, "truncated"));
  }
  CHECK(refusal("** LambdaMOO Database, Format Version 4 **|0|0|") ==
        "w.db:3: the dump is truncated: it ends here");
  CHECK(refusal(text + "| |") == "accepted");
}

TEST_CASE("a dump cut at any byte is refused with a line, or is said to be truncated") {
  const int format = GENERATE(4, kCurrentFormat);
  const std::string text = as_lines(small_dump(format));
  for (std::size_t size = 1; size + 1 < text.size(); ++size) {
    const std::string cut = clean_input(text.substr(0, size), "w.db");
    TextLog log;
    std::string message = refusal_of([&] { load(cut, log); });
    if (message == "accepted" && format < kAnonymousFormat) {
      message = log.text;  // It was cut between two of the last sections.
      CHECK(contains(message, "it may be truncated"));
    }
    CAPTURE(format, size, message);
    REQUIRE(message.starts_with("w.db:"));
    CHECK(std::stol(message.substr(message.find(':') + 1)) <= std::ranges::count(cut, '\n'));
  }
}

TEST_CASE("an old dump, or one with no tasks, needs no list of connections") {
  CHECK(refusal(with(small_dump(1), "1 active connections with listeners|2 0|", "")) == "accepted");
  CHECK(refusal(with(small_dump(4), task_section(4),
                     "0 clocks|0 queued tasks|0 suspended tasks|")) == "accepted");
}

TEST_CASE("damage is refused with its line and cause") {
  const std::string text = small_dump(4);
  CHECK(refusal("") == "w.db:1: the file is empty");
  CHECK(refusal("hello|").starts_with("w.db:1: this is not a LambdaMOO"));
  CHECK(refusal(with(text, "Version 4", "Version 18")).starts_with("w.db:1: format 18 is unknown"));
  CHECK(refusal(with(text, "Version 4", "Version 5"))
            .starts_with("w.db:8: this is HellCore's format 5"));
  CHECK(refusal(with(text, "Version 4", "Version 6"))
            .starts_with("w.db:8: this is HellCore's format 6"));
  CHECK(refusal(with(text, "|16|", "|1x|")) == "w.db:10: expected a number, found `1x'");
  CHECK(refusal(small_dump(4, "99|7|")) ==
        "w.db:29: expected object #1, found `5'; the damage may begin at line 26");
  for (const char* number : {"0||", "0|99999999999999999999|", "9|1,5|", "9|1e999|"}) {
    CHECK(refusal(small_dump(4, number)).starts_with("w.db:27: expected a"));
  }
  CHECK(contains(refusal(with(small_dump(), "#2|Ada", "#7|Ada")), "expected object #2"));
  CHECK(refusal(small_dump(4, "4|99999999999|"))
            .starts_with("w.db:27: the dump is truncated or damaged"));
  CHECK(refusal(small_dump(4, "13|r 5|.|")) == "w.db:27: waif 5 is out of order");
  CHECK(contains(refusal(with(text, "#0:0", "#0:1")), "a verb that does not exist"));
  CHECK(contains(refusal(small_dump() + "#0:0|.|"), "is past the dump's count of programs"));
}

TEST_CASE("a dump with blanks at the end of every line is refused for that") {
  std::string text;
  for (const char byte : small_dump(GENERATE(4, kCurrentFormat))) {
    text += byte == '|' ? " |" : std::string(1, byte);
  }
  CHECK(contains(refusal(text), "blanks have been added at line ends"));
}

TEST_CASE("links to invalid objects are dropped, and logged") {
  TextLog log;
  const Dump listed =
      load(with(small_dump(), "16|2|1|-1|10|0|4|1|1|2|", "16|2|1|9|10|0|4|2|1|1|1|2|"), log);
  CHECK(listed.world->find(ObjId{0})->location == kNothing);
  CHECK(log.text ==
        "VALIDATE: #0.location = #9 <invalid> ... fixed.\nVALIDATE: #0.content = #1 <invalid> ... "
        "removed.\n");

  const Dump orphaned = load(with(with(small_dump(4), "|-1|-1|2|-1|", "|-1|-1|-1|-1|"),
                                  "|7|2|0|-1|-1|0|", "|7|2|0|-1|-1|1|"),
                             log);
  CHECK(property_value(*orphaned.world, ObjId{2}, "answer") == nullptr);
  CHECK(contains(log.text,
                 "#2.parent = #1 <invalid> ... fixed.\nw.db:31: #2 has 1 property values for 0"));
}

TEST_CASE("an item with no value becomes 0, and such a key is refused") {
  const std::string blank = GENERATE("5|", "6|");
  TextLog log;
  const Dump dump = load(small_dump(4, "4|2|" + blank + "10|1|0|7|" + blank), log);
  CHECK(to_literal(answer(dump)) == "{0, [7 -> 0]}");
  CHECK(log.text.starts_with("w.db:28: in #0, an item of a list or a map has no value"));
  CHECK(refusal(small_dump(4, "10|1|" + blank + "0|7|")) == "w.db:28: a map's key has no value");
}

TEST_CASE("hierarchies that cannot be mended are refused") {
  const std::string text = small_dump();
  CHECK(contains(refusal(with(text, "16|2|1|-1|", "16|2|0|-1|")), "#0.location is not an object"));
  CHECK(contains(refusal(with(text, "16|2|1|-1|", "16|2|1|2|")), "Cycle in location chain of #0"));
  CHECK(contains(refusal(with(text, "4|1|1|2|1|-1|", "4|0|1|-1|")),
                 "#2 not in it's location's (#0) contents"));
  CHECK(contains(refusal(with(small_dump(4), "|0|-1|-1|0|-1|-1|", "|0|-1|-1|0|-1|2|")),
                 "Cycle in `children' chain of #0"));
}

TEST_CASE("names that UTF-8 would merge are refused as ambiguous") {
  TextLog log;
  const auto in_utf8 = [&](const std::string& text) {
    CHECK(refusal(text) == "accepted");
    return refusal_of([&] { load(text, log, {.mode = StringMode::Utf8}); });
  };
  CHECK(in_utf8(small_dump(4, "10|2|2|É|0|1|2|é|0|2|"))
            .starts_with("w.db:33: the map key `\\xC3\\xA9' is ambiguous"));
  CHECK(in_utf8(with(with(small_dump(4), "answer", "É"), "0|0|1|5|2|5|", "0|1|é|2|0|0|2|5|5|2|5|"))
            .starts_with("w.db:31: the property #2.é is ambiguous"));
  CHECK(in_utf8(with(small_dump(4), "0|0|1|5|2|5|", "0|2|é|É|3|0|0|2|5|0|0|2|5|5|2|5|"))
            .starts_with("w.db:31: the property #2.é is ambiguous"));
}

TEST_CASE("a newline in a string cannot break the dump") {
  TextLog log;
  const Dump dump = load(small_dump());
  World& world = *dump.world;
  set_property_value(world, *world.find(ObjId{2}), world.symbols().intern("answer"), "a\nb");
  world.journal().commit();
  CHECK(answer(load(save(dump, log))).view() == "a~0Ab");
  CHECK(log.text.starts_with("#2 holds a string with a newline"));
}

TEST_CASE("a dump with a line changed at random is loaded or refused, and nothing worse") {
  std::mt19937 random(GENERATE(4U, 17U));
  const std::vector<std::string> noise{"",  "-1", "0",  "1",  "2", "4",          "5",
                                       "6", "10", "12", "13", ".", "4294967296", "#2"};
  int refused = 0;
  for (int round = 0; round < 500; ++round) {
    std::string text = small_dump(round % 2 == 0 ? 4 : kCurrentFormat);
    const std::size_t start = text.rfind('|', random() % (text.size() - 1)) + 1;
    text.replace(start, text.find('|', start) - start, noise[random() % noise.size()]);
    refused += refusal_of([&] { reloaded(text); }) == "accepted" ? 0 : 1;
  }
  CHECK(refused > 100);
}

}  // namespace
}  // namespace mood::test
