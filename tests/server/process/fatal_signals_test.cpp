#include "server/process/fatal_signals.h"

#include "db/diagnostics/invariant.h"
#include "server/process/server_log.h"
#include "tests/support/catch.h"
#include "tests/support/child_process.h"

namespace mood {
namespace {

TEST_CASE("a failed assertion goes to the server's own log file") {
  const test::Scratch folder;
  const test::ChildEnding ending = test::run_in_child([&] {
    const ServerLog log({.file = folder.path("mood.log")});
    report_fatal_signals(log.descriptor(), {});
    MOOD_ALWAYS_ASSERT(log.descriptor() < 0);
  });
  CHECK(ending.aborted);
  CHECK(folder.read("mood.log").starts_with("*** PANIC: Assertion failed at "));
  CHECK(!test::contains(ending.errors, "PANIC"));
}

}  // namespace
}  // namespace mood
