// `mood kill`: ends a task, or all of one owner's, in a world that is being served.
#include <cstdint>
#include <iostream>

#include "db/value/map.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/remote.h"
#include "server/process/failure.h"

namespace mood {
namespace {

// Millions of tasks take a while to erase.
constexpr Int kOwnerTimeoutSeconds = 600;

int run_kill(const Arguments& arguments) {
  if (arguments.has("ID") == arguments.has("--owner")) {
    throw Failure("give either a task's ID or --owner");
  }
  if (arguments.has("--owner")) {
    const Value count = ask_server(
        arguments, "kill", map_of({{"owner", arguments.text("--owner")}}), kOwnerTimeoutSeconds);
    std::cout << "Killed " << counted(static_cast<std::size_t>(count.as_int()), "task") << ".\n";
    return 0;
  }
  // A task imported from a dump can have a negative id.
  const Int id = whole_number(arguments, "ID", -INT32_MAX, INT32_MAX);
  ask_server(arguments, "kill", map_of({{"id", id}}));
  std::cout << "Killed task " << id << ".\n";
  return 0;
}

}  // namespace

Command kill_command() {
  return {
      .name = "kill",
      .summary = "Kill a task, or all of one owner's, in a running world.",
      .settings = remote_settings(),
      .parameters =
          {{"ID", Parameter::Kind::Optional, "The task, as `mood tasks` lists it."},
           {"--owner", Parameter::Kind::Optional,
            "Kill all of this owner's tasks at once, which ends a fork bomb.", "OBJECT"},
           {"--timeout", Parameter::Kind::Optional,
            "Fail if the server is silent for this long. Default: 20, or 600 with --owner",
            "SECONDS"}},
      .examples = {"mood kill --world w.sqlite 1804289383",
                   "mood kill --world w.sqlite --owner '#42'"},
      .run = run_kill,
  };
}

}  // namespace mood
