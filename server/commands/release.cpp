// `mood release`: lets held tasks run, in a world that is being served.
#include <cstdint>
#include <iostream>

#include "db/value/map.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/remote.h"
#include "server/process/failure.h"

namespace mood {
namespace {

int run_release(const Arguments& arguments) {
  if (arguments.values.count("ID") + arguments.values.count("--owner") +
          arguments.values.count("--all") !=
      1) {
    throw Failure("give one of a task's ID, --owner and --all");
  }
  if (arguments.has("ID")) {
    const Int id = whole_number(arguments, "ID", -INT32_MAX, INT32_MAX);
    ask_server(arguments, "release", map_of({{"id", id}}));
    std::cout << "Released task " << id << ".\n";
    return 0;
  }
  const Value params = arguments.has("--all") ? map_of({{"all", Value::boolean(true)}})
                                              : map_of({{"owner", arguments.text("--owner")}});
  const Value count = ask_server(arguments, "release", params);
  std::cout << "Released " << counted(static_cast<std::size_t>(count.as_int()), "task") << ".\n";
  return 0;
}

}  // namespace

Command release_command() {
  return {
      .name = "release",
      .summary = "Let held tasks run: one, one owner's, or all.",
      .settings = remote_settings(),
      .parameters = {{"ID", Parameter::Kind::Optional, "The task, as `mood tasks` lists it."},
                     {"--owner", Parameter::Kind::Optional, "Release all of this owner's tasks.",
                      "OBJECT"},
                     {"--all", Parameter::Kind::Switch, "Release every held task."},
                     timeout_parameter()},
      .examples = {"mood release --world w.sqlite 1804289383",
                   "mood release --world w.sqlite --owner '#42'",
                   "mood release --world w.sqlite --all"},
      .run = run_release,
  };
}

}  // namespace mood
