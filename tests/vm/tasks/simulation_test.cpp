// Random programs of the coordination builtins, with rollbacks and restarts thrown in. They are in
// simulation/, and check their own books. MOOD_SEEDS=n runs more of them.
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>

#include "db/world/verbs.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"

namespace mood::testing {
namespace {

constexpr std::uint64_t kDefaultSeeds = 10;

std::string source_of(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream("vm/tasks/simulation/" + name + ".moo").rdbuf();
  return text.str();
}

// Returns all that happened, with times and task ids.
std::string simulate(std::uint64_t seed) {
  TestVm vm({.stored = true, .seed = seed});
  for (const char* name : {"act", "actor", "got", "scoped"}) {
    add_verb(vm.world(), *vm.world().find(kSystemObject),
             {.names = name,
              .owner = kWizard,
              .perms = kVerbExecute | kVerbDebug,
              .source = source_of(name)});
  }
  CHECK(vm.run(source_of("main")) == "=> {{}, 1}");
  CHECK(vm.told == std::vector<std::string>());

  vm.advance(1);
  for (const bool restarted : {false, true}) {
    INFO("restarted: " << restarted);
    const SchedulerStatus status = vm.scheduler().status();
    CHECK(status.created + status.waiting + status.suspended + status.unreadable == 0);
    CHECK(status.channels + status.scopes + status.kept_outcomes == 0);
    CHECK_FALSE(vm.scheduler().next_due().has_value());
    vm.restart();
  }
  return vm.run("return $trace;");
}

TEST_CASE("random programs lose nothing, double nothing and leak nothing", "[simulation]") {
  const char* wanted = std::getenv("MOOD_SEEDS");
  const std::uint64_t seeds = wanted != nullptr ? std::stoull(wanted) : kDefaultSeeds;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    INFO("seed " << seed);
    simulate(seed);
  }
}

TEST_CASE("the same seed gives the same bytes twice", "[simulation]") {
  const std::string first = simulate(1001);
  CHECK(first == simulate(1001));
  CHECK(first != simulate(1002));
}

}  // namespace
}  // namespace mood::testing
