// `mood builtins`: prints the reference page of the builtins.
#include <iostream>

#include "server/commands/builtin_reference.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/hosting/catalog.h"

namespace mood {
namespace {

int run_builtins(const Arguments& /*arguments*/) {
  Console console;
  std::cout << builtin_reference(Catalog(console).builtins());
  return 0;
}

}  // namespace

Command builtins_command() {
  return {
      .name = "builtins",
      .summary = "Print the reference page of the builtins, in Markdown.",
      .examples = {"mood builtins | grep task", "mood builtins > docs/builtins.md"},
      .run = run_builtins,
  };
}

}  // namespace mood
