#include "server/process/fatal_signals.h"

#include <new>
#include <thread>

#include "db/diagnostics/invariant.h"
#include "server/process/server_log.h"
#include "server/process/stack_line.h"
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

// Writes a line to the log for each call.
struct EchoingWitness final : DeathWitness {
  void testify(std::string_view cause, int log_descriptor) override {
    (StackLine() << "witnessed " << cause).write_to(log_descriptor);
  }
  void add_details(int log_descriptor) override {
    (StackLine() << "details").write_to(log_descriptor);
  }
  bool repairs(const void* /*address*/) override { return false; }
};

std::string last_words_of(void (*death)()) {
  const test::ChildEnding ending = test::run_in_child([death] {
    EchoingWitness witness;
    report_fatal_signals(STDERR_FILENO, {});
    set_death_witness(&witness);
    death();
  });
  CHECK(ending.aborted);
  return ending.errors;
}

TEST_CASE("every way of aborting is reported once, and put to the witness") {
  CHECK(last_words_of([] { std::abort(); }) ==
        "*** PANIC: Caught signal SIGABRT\nwitnessed SIGABRT\ndetails\n");
  CHECK(last_words_of([] { std::terminate(); }) ==
        "*** PANIC: Ended by std::terminate()\nwitnessed std::terminate()\ndetails\n");
  CHECK(last_words_of([] { std::thread([] { throw std::bad_alloc(); }).join(); }) ==
        "*** PANIC: Ended by an exception (std::bad_alloc)\n"
        "witnessed an exception (std::bad_alloc)\ndetails\n");
  CHECK(test::contains(last_words_of([] { MOOD_ALWAYS_ASSERT(getpid() == 0); }),
                       "more.\nwitnessed a failed assertion\ndetails\n"));
  CHECK(last_words_of(abort_without_report).empty());
}

}  // namespace
}  // namespace mood
