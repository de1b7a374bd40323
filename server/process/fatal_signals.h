// Reports a crash or a failed assertion, and can start another process to rescue the world.
#pragma once

#include <string>
#include <vector>

namespace mood {

// Installs handlers for SIGSEGV, SIGBUS, SIGILL, SIGFPE and failed assertions. Each writes a PANIC
// line to `log_descriptor`. Then, unless `rescue` is empty, it runs a new copy of this program with
// `rescue` as its arguments, and waits for it. Finally it aborts. This process's memory cannot be
// trusted by then, but another process can still read the store. A signal that already has a
// handler, such as a sanitizer's, keeps it.
void report_fatal_signals(int log_descriptor, const std::vector<std::string>& rescue);

}  // namespace mood
