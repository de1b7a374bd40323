// `mood call`: runs a verb in a world that is being served.
#include <string>
#include <utility>

#include "db/value/map.h"
#include "server/commands/command.h"
#include "server/commands/remote.h"
#include "server/control/messages.h"
#include "server/process/failure.h"

namespace mood {
namespace {

Value args_of(const Arguments& arguments) {
  const std::string rule = R"(ARGS must be a JSON array, such as '[1, "two", {"$obj": 3}]')";
  try {
    Value args = control::value_from_json(arguments.has("ARGS") ? arguments.text("ARGS") : "[]");
    if (!args.is(Type::List)) {
      throw Failure(rule);
    }
    return args;
  } catch (const control::RpcError& error) {
    throw Failure(rule + ": " + error.what());
  }
}

int run_call(const Arguments& arguments) {
  const std::string target = arguments.text("VERB");
  const std::size_t colon = target.find(':');
  if (colon == std::string::npos) {
    throw Failure("VERB must be like '#0:name' or '$thing:name', in quotes for the shell");
  }
  Value params = map_of({{"object", target.substr(0, colon)},
                         {"verb", target.substr(colon + 1)},
                         {"args", args_of(arguments)}});
  if (arguments.has("--player")) {
    map_set(params, "player", arguments.text("--player"));
  }
  return run_remote_task(arguments, "call", std::move(params));
}

}  // namespace

Command call_command() {
  return {
      .name = "call",
      .summary = "Call a verb in a running world, and print its value.",
      .settings = remote_settings(),
      .parameters = {{"VERB", Parameter::Kind::Required, "'#0:name' or '$thing:name'."},
                     {"ARGS", Parameter::Kind::Optional, "The arguments, as a JSON array."},
                     {"--player", Parameter::Kind::Optional,
                      "The task's player. Default: the first wizard", "OBJECT"},
                     json_parameter()},
      .examples = {"mood call --world w.sqlite '$string_utils:english_list' '[[\"a\", \"b\"]]'",
                   "mood call --world w.sqlite --json '#0:report' '[{\"$obj\": 2}]'"},
      .run = run_call,
  };
}

}  // namespace mood
