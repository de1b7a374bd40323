// `mood eval`: runs code as a wizard, through the control socket if the world is being served.
#include <iostream>
#include <iterator>

#include "db/files/input_file.h"
#include "db/store/world_file.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/commands/command.h"
#include "server/commands/remote.h"
#include "server/commands/stopped_world.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

std::string code_of(const Arguments& arguments) {
  std::string code = arguments.text("CODE");
  if (code != "-") {
    return code;
  }
  return clean_input({std::istreambuf_iterator<char>(std::cin), {}}, "standard input");
}

int report(const TaskResult& result) {
  if (result.returned()) {
    std::cout << escape_for_log(to_literal(result.value)) << '\n';
    return 0;
  }
  if (!result.traceback.is(Type::List) || !result.traceback.is_true()) {
    throw Failure(result.ending ? "the task ended early: " + std::string(name_of(*result.ending))
                                : "the world shut down while the task was waiting");
  }
  for (const Value& line : result.traceback.as_list()) {
    std::cerr << escape_for_log(to_display(line)) << '\n';
  }
  return kExitFailure;
}

int run_eval(const Arguments& arguments) {
  const std::string code = code_of(arguments);
  int status = 0;
  const auto use_result = [&status](const TaskResult& result) { status = report(result); };
  if (arguments.has("--at")) {
    run_in_past_world(arguments.settings, arguments.text("--at"), code, use_result);
  } else if (is_world_in_use(arguments.settings.world)) {
    status = run_remote_task(arguments, "eval", map_of({{"code", code}}));
  } else {
    run_in_stopped_world(arguments.settings, code, use_result);
  }
  return status;
}

}  // namespace

Command eval_command() {
  return {
      .name = "eval",
      .summary = "Run code as the first wizard, keep its changes, and print its value.",
      .settings = {"world", "policy.", "control.socket"},
      .parameters = {{"CODE", Parameter::Kind::Required,
                      "An expression or statements; - reads them from standard input."},
                     {"--at", Parameter::Kind::Optional,
                      "Run it in a copy of the world as it was then, and keep nothing.", "TIME"}},
      .examples = {"mood eval --world w.sqlite 'length(players())'",
                   "mood eval --world w.sqlite '#2.name = \"Merlin\"; return #2.name;'",
                   "mood eval --world w.sqlite - < repair.moo",
                   "mood eval --world w.sqlite --at '10 minutes ago' '#12.description'"},
      .run = run_eval,
  };
}

}  // namespace mood
