// Runs one program to its end, and collects what it prints.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "vm/builtins/outside/stoppable.h"

namespace mood {

class Log;

struct ProcessRequest {
  std::string path;
  std::vector<std::string> arguments;  // The first is the program's own name.
  std::vector<std::string> environment;
  std::string input;
  std::size_t max_output_bytes = 0;  // For each stream, measured as a binary string.
};

struct ProcessResult {
  enum class End : std::uint8_t { Exited, NoResources, TooMuchOutput, Stopped };

  End end = End::Exited;
  // The exit status. As in a shell, it is 128 plus the signal's number if a signal killed the
  // program. It is 255 if the program could not be run.
  int status = 0;
  // The program's standard output and standard error, as binary strings.
  std::string output;
  std::string errors;
};

// Blocks until the program ends. The program inherits no descriptors but its three standard
// streams. If it writes too much, or `should_stop` returns true, it is killed along with its
// process group.
ProcessResult run_process(const ProcessRequest& request, Log& log, const ShouldStop& should_stop);

}  // namespace mood
