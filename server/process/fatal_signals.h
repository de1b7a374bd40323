// Reports a crash or a failed assertion, and can start another process to rescue the world.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mood {

// Installs handlers for SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, std::terminate() and failed
// assertions. Each writes a PANIC line to `log_descriptor`. Then, unless `rescue` is empty, it runs
// a new copy of this program with `rescue` as its arguments, and waits for it. Finally it aborts.
// This process's memory cannot be trusted by then, but another process can still read the store. A
// signal that already has a handler, such as a sanitizer's, keeps it.
void report_fatal_signals(int log_descriptor, const std::vector<std::string>& rescue);

// Aborts with no PANIC line and no rescue, for a caller that has seen to both.
[[noreturn]] void abort_without_report();

// What those handlers ask about the work in hand. They may call it on any thread, and it must do
// only what is safe in a signal handler.
class DeathWitness {
 public:
  virtual ~DeathWitness() = default;
  // Called after the PANIC line. `cause` is a few words, such as "SIGSEGV".
  virtual void testify(std::string_view cause, int log_descriptor) = 0;
  // Called last, after the rescue, so it may read memory that could be damaged.
  virtual void add_details(int log_descriptor) = 0;
  // Called first at a SIGBUS. If it returns true, the process goes on.
  virtual bool repairs(const void* address) = 0;
};

// Null means none.
void set_death_witness(DeathWitness* witness);

}  // namespace mood
