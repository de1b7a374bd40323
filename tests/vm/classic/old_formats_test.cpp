#include <algorithm>
#include <string>
#include <utility>

#include "db/files/input_file.h"
#include "db/textdump/reader.h"
#include "db/value/print.h"
#include "parser/syntax/parser.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"
#include "vm/classic/code.h"
#include "vm/classic/export.h"
#include "vm/classic/import.h"
#include "vm/classic/task_converter.h"
#include "vm/classic/task_error.h"

namespace mood::test {
namespace {

// Each server wrote its file while each of #0's verbs was waiting at a different kind of place.
constexpr const char* kFromLambdaMoo = "vm/classic/lambdamoo_waiting.db";
constexpr const char* kFromStunt = "vm/classic/stunt_waiting.db";

std::string text_in_format(const WholeWorld& whole, ExportFormat format, Log& log) {
  const Scratch scratch;
  export_world(whole.view(), scratch.path("out.db"), {format}, log);
  return scratch.read("out.db");
}

// Leaves out what means the same either way: the case of names, and the unused numbers and the
// truth value that end a frame's line of numbers.
std::string essence_of(const std::string& dump) {
  std::string text = Text().fold(dump);
  for (std::size_t at = 0; (at = text.find(" -7 -8 ", at + 1)) != std::string::npos;) {
    const std::size_t end = text.find('\n', at);
    std::size_t start = end;
    for (int field = 0; field < 3; ++field) {
      start = text.rfind(' ', start - 1);
    }
    text.erase(start, end - start);
  }
  return text;
}

StoredTask task_waiting_in(const std::string& code, Error wake) {
  StoredTask task{.state = StoredTask::State::Suspended, .wake_value = wake};
  task.frames.push_back({.source = code, .resume = {ResumePoint::Kind::Call, 0}});
  return task;
}

TEST_CASE("an old server's dump comes back line for line, with its tasks' counters and stacks") {
  const auto [file, format] = GENERATE(std::pair(kFromLambdaMoo, ExportFormat::LambdaMoo),
                                       std::pair(kFromStunt, ExportFormat::Stunt));
  TextLog log;
  const WholeWorld whole = import_world(file, {}, log);
  CHECK(essence_of(text_in_format(whole, format, log)) == essence_of(read_input_file(file)));
  CHECK(text_in_format(whole, ExportFormat::Classic, log) == text_in_format(whole, format, log));
  CHECK(log.text.empty());
}

TEST_CASE("a LambdaMOO world's tasks are the same after a trip through format 17") {
  TextLog log;
  const Scratch scratch;
  const WholeWorld whole = import_world(kFromLambdaMoo, {}, log);
  const WholeWorld copy = import_world(
      scratch.write("17.db", text_in_format(whole, ExportFormat::Textdump, log)), {}, log);
  CHECK(&copy.world->dialect() == &lambdamoo_dialect());
  CHECK(text_in_format(copy, ExportFormat::LambdaMoo, log) ==
        text_in_format(whole, ExportFormat::LambdaMoo, log));
}

TEST_CASE("an old frame has no value for a constant that its server lacked") {
  TextLog log;
  const auto value_in = [&](const char* file, Predefined variable) {
    const WholeWorld whole = import_world(file, {}, log);
    const Value& value =
        whole.tasks.front().frames.front().variables.at(static_cast<VariableId>(variable)).value;
    return value.is(Type::None) ? "unset" : to_literal(value);
  };
  CHECK(value_in(kFromLambdaMoo, Predefined::Float) == "9");
  CHECK(value_in(kFromLambdaMoo, Predefined::Map) == "unset");
  CHECK(value_in(kFromStunt, Predefined::Anon) == "12");
  CHECK(value_in(kFromStunt, Predefined::True) == "unset");
}

TEST_CASE("a variable is renamed for a format that reserves its name") {
  Tree tree = parse("a = b + c;", {.dialect = &lambdamoo_dialect()}).tree.value();
  tree.variables.at(kPredefinedCount) = "e_file";
  tree.variables.at(kPredefinedCount + 1) = "E_FILE_";
  classic::rename_keywords_of(textdump::kLambdaMooFormat, tree);
  CHECK(classic::dump_code(tree, tree.body) == "e_file = E_FILE_ + c;\n");
  classic::rename_keywords_of(textdump::kStuntFormat, tree);
  CHECK(classic::dump_code(tree, tree.body) == "e_file__ = E_FILE_ + c;\n");
}

TEST_CASE("an interrupted task goes to LambdaMOO as its builtin would have left it") {
  const World world(StringMode::Bytes, lambdamoo_dialect());
  classic::TaskConverter converter(world, textdump::kLambdaMooFormat);
  const auto convert = [&](const char* code) {
    return converter.convert(task_waiting_in(code, Error::Intrpt));
  };
  CHECK(!convert("read();\n"));
  CHECK(!convert("call_function(\"READ\");\n"));
  CHECK(to_literal(convert("open_network_connection();\n").value().task.wake_value) == "E_INVARG");
  CHECK_THROWS_AS(convert("exec();\n"), classic::TaskError);
}

}  // namespace
}  // namespace mood::test
