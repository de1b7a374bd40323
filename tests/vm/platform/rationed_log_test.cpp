// What a programmer can write to the log at will has a ration.
#include <algorithm>
#include <string>

#include "tests/support/catch.h"
#include "tests/support/test_vm.h"

namespace mood::testing {
namespace {

constexpr std::size_t kRationBytes = std::size_t{1024} * 1024;

std::size_t bytes_before_last(const std::vector<std::string>& lines) {
  std::size_t bytes = 0;
  std::for_each(lines.begin(), lines.end() - 1, [&](const auto& line) { bytes += line.size(); });
  return bytes;
}

TEST_CASE("a flood of tracebacks is cut off for a minute, and for that player alone") {
  TestVm vm;
  const std::string failure = "raise(E_NONE, \"" + std::string(400, 'x') + "\");";
  vm.start("for i in [1..3000] fork (0) " + failure + " endfork endfor", kProgrammer);
  vm.advance(1);
  CHECK(bytes_before_last(vm.logged) == kRationBytes);
  CHECK(vm.logged.back() ==
        "FLOOD: the tracebacks and lag of #4 are not logged for up to a minute");
  CHECK(vm.told.size() == 6000);

  vm.logged.clear();
  vm.start("1 / 0;", kProgrammer);
  CHECK(vm.logged.empty());
  vm.start("1 / 0;", kWizard);
  CHECK(vm.logged.size() == 1);
  vm.advance(60);
  vm.start("1 / 0;", kProgrammer);
  CHECK(vm.logged.size() == 2);
}

TEST_CASE("a flood of code changes is cut off, even by a verb with a huge name") {
  TestVm vm;
  CHECK(vm.run(R"(
    name = "x";
    for i in [1..19] name = name + name; endfor
    add_verb(o = create(#1), {player, "", name}, {"this", "none", "this"});
    for i in [1..9] set_verb_code(o, 1, {tostr("return ", i, ";")}); endfor
    return verb_code(o, 1);)",
               kProgrammer) == R"(=> {"return 9;"})");
  CHECK(bytes_before_last(vm.logged) == kRationBytes);
  CHECK(vm.logged.back() == "FLOOD: the code changes of #4 are not logged for up to a minute");
}

}  // namespace
}  // namespace mood::testing
