// The server's last words when the processor faults or an assertion fails.
#pragma once

#include <string>
#include <vector>

namespace mood {

// On SIGSEGV and its like, or a failed assertion, writes a PANIC line to `log_descriptor`, runs
// this program anew with `rescue` as its arguments, if there are any, and aborts. Memory cannot be
// trusted by then, but another process can still read the store. A handler that is already there,
// such as a sanitizer's, stays.
void report_fatal_signals(int log_descriptor, const std::vector<std::string>& rescue);

}  // namespace mood
