// Emergency wizard mode: commands from the terminal, before any player or waiting task runs.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>

namespace mood {

class Daemon;
struct TaskResult;

enum class AfterEmergency : std::uint8_t { Continue, Quit, Abort };

// Takes commands until one of them, or the end of the input, ends the mode. It writes nothing to
// the store, so that after Abort none of its changes are kept.
AfterEmergency run_emergency_mode(Daemon& daemon, std::istream& input, std::ostream& output);

// The literal of the value that the task returned, or else "*Aborted*" or "*Suspended*".
std::string describe_result(const TaskResult& result);

}  // namespace mood
