// `mood version`: prints the release, as `mood --version` does.
#include "server/process/version.h"

#include <iostream>

#include "server/commands/command.h"

namespace mood {
namespace {

int run_version(const Arguments& /*arguments*/) {
  std::cout << "mood " << program_version().text << '\n';
  return 0;
}

}  // namespace

Command version_command() {
  return {
      .name = "version",
      .summary = "Print the version.",
      .examples = {"mood version"},
      .run = run_version,
  };
}

}  // namespace mood
