// Runs the MOO programs in vm/cases/*.moo, each as the wizard in a fresh TestVm:
//
//   --- what the case shows
//   return 1 + 1;
//   => 2
//
// `=>` gives the result's literal. `!!` gives the uncaught error, with or without its message, or
// why the task stopped, such as `ticks`. A line that starts with two spaces continues either.
// Files whose names start with utf8 run in that string mode, and those whose names start with a
// dialect's and an underscore run in that dialect.
// MOOD_CASES=text runs only the files whose names hold that text.
#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "tests/support/catch.h"
#include "tests/support/test_vm.h"
#include "tests/vm/moo_cases.h"

namespace mood::testing {
namespace {

std::string answer_to(const MooCase& moo_case, StringMode strings, const Dialect& dialect) {
  try {
    TestVm vm({.stored = moo_case.code.find("restart_soon(") != std::string::npos,
               .strings = strings,
               .dialect = &dialect});
    const std::string answer = vm.run(moo_case.code);
    const bool adds_message =
        answer.starts_with("!! ") && answer.starts_with(moo_case.expected + " ");
    return adds_message ? moo_case.expected : answer;
  } catch (const std::exception& error) {
    return error.what();
  }
}

void run_file(const std::filesystem::path& path) {
  const std::vector<MooCase> cases = read_cases(path);
  const std::string name = path.filename().string();
  const StringMode strings = name.starts_with("utf8") ? StringMode::Utf8 : StringMode::Bytes;
  const Dialect* named = find_dialect(name.substr(0, name.find('_')));
  INFO(path.string());
  CHECK_FALSE(cases.empty());
  for (const MooCase& moo_case : cases) {
    INFO(moo_case.title);
    CHECK(answer_to(moo_case, strings, named != nullptr ? *named : toaststunt_dialect()) ==
          moo_case.expected);
  }
}

TEST_CASE("each MOO case gives its answer", "[cases]") {
  std::vector<std::filesystem::path> paths(std::filesystem::directory_iterator("vm/cases"), {});
  std::ranges::sort(paths);
  const char* wanted = std::getenv("MOOD_CASES");
  for (const std::filesystem::path& path : paths) {
    if (wanted == nullptr || path.filename().string().find(wanted) != std::string::npos) {
      run_file(path);
    }
  }
}

TEST_CASE("the examples in the manual of tasks give their answers", "[manual]") {
  run_file("../docs/tasks.md");
}

}  // namespace
}  // namespace mood::testing
