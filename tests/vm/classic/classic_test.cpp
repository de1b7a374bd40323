#include <algorithm>
#include <string>

#include "db/files/input_file.h"
#include "db/textdump/reader.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "db/world/verbs.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"
#include "vm/classic/export.h"
#include "vm/classic/import.h"
#include "vm/classic/task_export.h"
#include "vm/classic/task_import.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/storage/freeze.h"
#include "vm/tasks/storage/thaw.h"

namespace mood::test {
namespace {

using textdump::ClassicTask;

// ToastStunt wrote this while each of #0's verbs was waiting at a different kind of place.
constexpr const char* kWaiting = "vm/classic/waiting.db";

StoredTask& task_in(WholeWorld& whole, std::string_view verb) {
  const auto found = std::ranges::find_if(
      whole.tasks, [&](const StoredTask& task) { return task.frames.back().verb.view() == verb; });
  REQUIRE(found != whole.tasks.end());
  return *found;
}

std::string operands_of(const StoredFrame& frame) {
  return to_literal(list_copying(frame.operands));
}

std::string exported(const WholeWorld& whole, Log& log) {
  const Scratch scratch;
  export_world(whole.view(), scratch.path("out.db"), {}, log);
  return scratch.read("out.db");
}

// A world whose one verb has the code, which starts on line 25.
WholeWorld import_verb(int format, const std::string& code, Log& log,
                       const ImportOptions& options = {}) {
  const Scratch scratch;
  std::string text = "** LambdaMOO Database, Format Version " + std::to_string(format) +
                     " **|1|1|0|0|#0|System||0|0|-1|-1|-1|-1|-1|-1|1|go|0|173|-1|0|0|#0:0|" + code +
                     "|.|0 clocks|0 queued tasks|0 suspended tasks|";
  std::ranges::replace(text, '|', '\n');
  return import_world(scratch.write("in.db", text), options, log);
}

std::string_view source_in(const WholeWorld& whole) {
  return verbs_of(*whole.world->find(ObjId{0}))[0].source.view();
}

TEST_CASE("a classic stack becomes the operands of its resume point") {
  TextLog log;
  WholeWorld whole = import_world(kWaiting, {}, log);
  CHECK(log.text.empty());
  const auto operands = [&](std::string_view verb) {
    return operands_of(task_in(whole, verb).frames.back());
  };
  CHECK(operands("lists") == R"({{1}, {"a", 2}, {3}})");
  CHECK(operands("map_loop") == R"({["a" -> 1, "b" -> 2, "c" -> 3], 3})");
  CHECK(operands("map_loop_end") == R"({["a" -> 1], 2})");
  CHECK(operands("range_loop") == R"({6, 9, "xy", 2})");
  CHECK(operands("handlers") == "{{E_TYPE}, 0, {E_DIV, E_PERM}}");
  CHECK(operands("breaking") == "{{7}, 2, 5, {0, 0}}");
  CHECK(operands("continuing") == "{{7}, 2, 5, {1, 1}}");
  CHECK(operands("scattering") == "{{97}}");
  CHECK(operands("wide") == "{{1}, 2, 0}");
  CHECK(task_in(whole, "lists").frames.back().resume == ResumePoint{ResumePoint::Kind::Call, 1});
  CHECK(task_in(whole, "forking").frames.back().fork == 1U);
  CHECK(!task_in(whole, "lists").due);
  const StoredContinuation moving = task_in(whole, "accept").frames.back().continuation.value();
  CHECK(moving.builtin + to_literal(moving.state) == "move{#1, #0, 0}");
}

TEST_CASE("an export has the program counters and stacks that ToastStunt gave") {
  TextLog log;
  const textdump::Dump original = textdump::read_dump(read_input_file(kWaiting), "in", {}, log);
  const textdump::Dump copy =
      textdump::read_dump(exported(import_world(kWaiting, {}, log), log), "out", {}, log);
  const auto summary = [](const textdump::Dump& dump) {
    std::string text;
    for (const ClassicTask& classic : dump.tasks) {
      text += "\n" + std::to_string(classic.task.id) + " in " + std::to_string(classic.vector);
      for (const textdump::ClassicPosition& position : classic.positions) {
        text += " at " + std::to_string(position.call_pc) + "-" + std::to_string(position.pc);
        for (const auto& [kind, value] : position.stack) {
          text += " " + std::to_string(static_cast<int>(kind)) + ":" + to_literal(value);
        }
      }
    }
    return text;
  };
  CHECK(original.tasks.size() == 14);
  CHECK(summary(copy) == summary(original));
  CHECK(log.text.empty());
}

TEST_CASE("a frame of a verb without the d bit does not gain it from ToastStunt's dump") {
  TextLog log;
  const Scratch scratch;
  const std::string text = with(read_input_file(kWaiting), "lists\n0\n173\n", "lists\n0\n165\n");
  WholeWorld whole = import_world(scratch.write("in.db", text), {}, log);
  CHECK(task_in(whole, "lists").frames.front().debug);
  CHECK(!task_in(whole, "lists").frames.back().debug);
}

TEST_CASE("an imported task thaws, even if only its stack has a variable's value") {
  TextLog log;
  WholeWorld whole = import_world(kWaiting, {}, log);
  StoredFrame& released = task_in(whole, "scattering").frames.back();
  released.source = "return b + suspend();\n";
  released.operands = {41};
  const BuiltinTable builtins;
  Thawer thawer(*whole.world, builtins);
  for (const char* verb :
       {"scattering", "range_loop", "map_loop", "handlers", "breaking", "wide"}) {
    const StoredTask& task = task_in(whole, verb);
    CHECK(operands_of(freeze(*thawer.fiber(task)).back()) == operands_of(task.frames.back()));
  }
}

TEST_CASE("an exported task comes back as it was") {
  TextLog log;
  const Scratch scratch;
  const std::string first = exported(import_world(kWaiting, {}, log), log);
  CHECK((exported(import_world(scratch.write("in.db", first), {}, log), log) == first));
  CHECK(log.text.empty());
}

TEST_CASE("LambdaMOO's program counters are understood, whichever way it was built") {
  // Its loop starts with a one-byte 1 and a one-byte opcode, and 120 fits in an opcode only if the
  // server does not release variables early.
  const std::uint32_t pc = GENERATE(9U, 10U);
  ClassicTask classic{{.state = StoredTask::State::Suspended}};
  classic.task.frames.push_back({.source = "for break in (args)\nsuspend(120);\nendfor\n",
                                 .variables = {{"args", Value::list_of({5})}, {"break", 5}}});
  classic.positions.push_back({1, pc, pc - 2, {{.value = Value::list_of({5})}, {.value = 2}}});
  const StoredFrame frame =
      classic::TaskImporter(4, {}, toaststunt_dialect()).convert(classic).frames.at(0);
  CHECK(operands_of(frame) == "{{5}, 2}");
  CHECK(frame.source.view().starts_with("for break_ in"));
  CHECK(to_literal(frame.variables.back().value) == "5");
  CHECK(to_literal(frame.variables.at(static_cast<std::size_t>(Predefined::True)).value) == "true");
}

TEST_CASE("a loop over a UTF-8 string counts bytes in a dump and characters in the world") {
  const Text utf8(StringMode::Utf8);
  StoredTask task{.state = StoredTask::State::Suspended};
  task.frames.push_back({.source = "for c in (args) suspend(); endfor\n",
                         .resume = {ResumePoint::Kind::Call, 0},
                         .operands = {"éèa", 2}});
  const ClassicTask classic = classic::TaskExporter(utf8).convert(task);
  CHECK(classic.positions[0].stack.at(1).value.as_int() == 3);
  const auto imported = [&](bool was_transcoded) {
    return classic::TaskImporter(17, {utf8, was_transcoded}, toaststunt_dialect())
        .convert(classic)
        .frames[0]
        .operands[1]
        .as_int();
  };
  CHECK(imported(false) == 2);
  CHECK(imported(true) == 3);
}

TEST_CASE("a builtin that ToastStunt lacks is spelled out, and its pending arguments with it") {
  const auto stack_at = [](std::uint32_t site, std::vector<Value> operands) {
    StoredTask task{.state = StoredTask::State::Suspended};
    task.frames.push_back({.source = "task_send(suspend(), suspend());\n",
                           .resume = {ResumePoint::Kind::Call, site},
                           .operands = std::move(operands)});
    const ClassicTask classic = classic::TaskExporter(Text()).convert(task);
    CHECK(classic.task.frames[0].source.view() ==
          "call_function(\"task_send\", suspend(), suspend());\n");
    return std::to_string(classic.positions[0].pc) +
           to_literal(classic.positions[0].stack.at(0).value);
  };
  CHECK(stack_at(1, {}) == "6{\"task_send\"}");
  CHECK(stack_at(2, {Value::list_of({9})}) == "10{\"task_send\", 9}");
}

TEST_CASE("a fork is exported as its body, with the line that it starts on") {
  StoredTask task;
  task.frames.push_back({.source = "x = 1;\nfork (0) fork (5) return x + 1; endfork endfork\n",
                         .first_line = 11,
                         .fork = 1});
  const StoredFrame frame = classic::TaskExporter(Text()).convert(task).task.frames[0];
  CHECK(frame.source.view() == "return x + 1;\n");
  CHECK(frame.first_line == 14);
}

TEST_CASE("a task that cannot cross is named in a warning") {
  TextLog log;
  WholeWorld whole = import_world(kWaiting, {}, log);
  StoredTask& indexing = task_in(whole, "lists");
  indexing.frames.back().resume.kind = ResumePoint::Kind::Index;
  CHECK(contains(exported(whole, log), "\n12 suspended tasks\n"));
  CHECK(log.text ==
        "task " + std::to_string(indexing.id) +
            " (#0:lists) is left out of the dump: it waits inside a waif's index verb\n");

  const Scratch scratch;
  const std::string edited = with(read_input_file(kWaiting), "return {1, {", "return {1, 1, {");
  CHECK(import_world(scratch.write("in.db", edited), {}, log).tasks.size() == 13);
  CHECK(contains(log.text, "(#0:lists) is left out: program counter"));
}

TEST_CASE("a task inside recycle() is exported in a form that ToastStunt skips and mood reads") {
  TextLog log;
  const Scratch scratch;
  WholeWorld whole = import_world(kWaiting, {}, log);
  task_in(whole, "accept").frames.back().continuation = StoredContinuation{"recycle", 2, ObjId{1}};
  const std::string text = exported(whole, log);
  CHECK(!contains(text, "\nrecycle\n"));
  CHECK(contains(log.text, "(#0:accept) waits inside recycle()"));
  WholeWorld copy = import_world(scratch.write("in.db", text), {}, log);
  const StoredContinuation restored = task_in(copy, "accept").frames.back().continuation.value();
  CHECK(restored.builtin + to_literal(restored.state) == "recycle#1");
}

TEST_CASE("a task that waits for a channel is exported as interrupted, with a warning") {
  TextLog log;
  WholeWorld whole = import_world(kWaiting, {}, log);
  task_in(whole, "lists").details = map_of({{"wait", 1}, {"mailbox", 1}});
  whole.records = {{"channel", 1}, {"message", 1}};
  CHECK(contains(exported(whole, log), "\n1 interrupted tasks\n"));
  CHECK(contains(log.text, "(#0:lists) loses what a textdump cannot hold (mailbox, wait)"));
  CHECK(contains(log.text, "cannot hold a channel; left out: 1"));
}

TEST_CASE("a verb that does not compile keeps its source, and is exported as strings") {
  TextLog log;
  const WholeWorld whole = import_verb(4, "x = 1;|y = \"a\" +;", log);
  CHECK(source_in(whole) == "x = 1;\ny = \"a\" +;\n");
  CHECK(contains(log.text, "in.db:26: #0:go does not compile"));
  const std::string text = exported(whole, log);
  CHECK(contains(text, "\"x = 1;\";\n\"y = \\\"a\\\" +;\";\n.\n"));
  CHECK(contains(log.text, "the dump has its source as strings"));
}

TEST_CASE("an unknown builtin is a warning, unless verbs go unchecked") {
  TextLog log;
  ImportOptions options{.check_verbs = false, .is_builtin = [](std::string_view) { return false; }};
  import_verb(4, "frob();", log, options);
  CHECK(log.text.empty());
  options.check_verbs = true;
  CHECK(source_in(import_verb(4, "frob();", log, options)) == "frob();\n");
  CHECK((contains(log.text, "in.db:25: #0:go") && contains(log.text, "frob")));
}

TEST_CASE("names that have become keywords are rewritten") {
  TextLog log;
  CHECK(source_in(import_verb(1, "break = this.continue;", log)) ==
        "break_ = this.(\"continue\");\n");
  CHECK(source_in(import_verb(4, "E_FILE = E_FLOAT;", log, {.check_verbs = false})) ==
        "E_FILE_ = E_FLOAT;\n");
}

TEST_CASE("code is indented on the way in, and takes ToastStunt's form on the way out") {
  TextLog log;
  const WholeWorld whole =
      import_verb(4, "if (a)|// Why.|b = 1 + 2 * 3;|else|try|finally|endtry|endif", log);
  CHECK(source_in(whole) ==
        "if (a)\n  // Why.\n  b = 1 + 2 * 3;\nelse\n  try\n  finally\n  endtry\nendif\n");
  CHECK(contains(exported(whole, log),
                 "#0:0\nif (a)\nb = 1 + (2 * 3);\nelse\ntry\nfinally\nendtry\nendif\n.\n"));
}

TEST_CASE("bytes pass through unless a conversion is asked for") {
  TextLog log;
  CHECK(source_in(import_verb(4, "\"\xE9\";", log)) == "\"\xE9\";\n");
  const WholeWorld converted = import_verb(4, "\"\xE9\";", log, {.encoding = "LATIN1"});
  CHECK(source_in(converted) == "\"é\";\n");
  CHECK(converted.world->text().mode() == StringMode::Utf8);
  CHECK(contains(refusal_of([&] { import_verb(4, "\"\xE9\";", log, {.utf8 = true}); }),
                 "in.db:25: "));
}

TEST_CASE("two tasks of a dump that have one id are both kept") {
  TextLog log;
  WholeWorld whole = import_world(kWaiting, {}, log);
  task_in(whole, "lists").id = 1;
  task_in(whole, "handlers").id = 1;
  const Scratch scratch;
  WholeWorld back = import_world(scratch.write("in.db", exported(whole, log)), {}, log);
  CHECK(task_in(back, "lists").id + task_in(back, "handlers").id == 1 + 2);
  CHECK(contains(log.text, "has the id of an earlier task, and is now task 2"));
}

TEST_CASE("a world and its tasks go to a tree and back unchanged") {
  TextLog log;
  const Scratch scratch;
  const WholeWorld whole = import_world(kWaiting, {}, log);
  export_world(whole.view(), scratch.path("tree"), {.format = ExportFormat::Tree}, log);
  CHECK((exported(import_world(scratch.path("tree"), {}, log), log) == exported(whole, log)));
  CHECK(log.text.empty());
}

TEST_CASE("a tree's verb that does not compile is reported at its line in the file") {
  TextLog log;
  const TreeFile files[] = {
      {"world.moo", "tree_format 1"},
      {"objects/0.moo", "object #0\nverb go this none this\n  1;\n  (;\nendverb"}};
  import_tree(files, {}, log);
  CHECK(log.text.starts_with("objects/0.moo:4: #0:go does not compile"));
}

TEST_CASE("the starter world is a UTF-8 tree with nothing to report") {
  TextLog log;
  CHECK(import_world("../db/starter", {}, log).world->text().mode() == StringMode::Utf8);
  CHECK(log.text.empty());
}

}  // namespace
}  // namespace mood::test
