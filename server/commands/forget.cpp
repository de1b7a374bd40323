#include "server/commands/forget.h"

#include <algorithm>
#include <array>
#include <iostream>

#include "db/store/forgetting/plan.h"
#include "db/store/history/past.h"
#include "db/store/snapshot.h"
#include "db/store/store.h"
#include "db/store/world_file.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/commands/console.h"
#include "server/control/client.h"
#include "server/control/messages.h"
#include "server/history/forgetting.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

// The answer says all that the store would log about forgetting.
class ForgettingLog final : public Log {
 public:
  void write(Severity severity, std::string_view message) override {
    if (!message.starts_with("HISTORY: ")) {
      console_.write(severity, message);
    }
  }

 private:
  Console console_;
};

// Forgetting cannot be undone, so a flag that might be meant to narrow it is never ignored.
void check_forget_arguments(const Arguments& arguments) {
  if (!arguments.has("--forget")) {
    throw Failure("--all and --dry-run go only with --forget");
  }
  constexpr std::array<std::string_view, 5> kAllowed = {"OBJECT", "--forget", "--all", "--dry-run",
                                                        "--json"};
  for (const auto& [name, values] : arguments.values) {
    if (std::ranges::find(kAllowed, name) == kAllowed.end()) {
      throw Failure(name + " cannot go with --forget, which erases all of the past that it names");
    }
  }
  if (arguments.has("--all") && arguments.has("OBJECT")) {
    throw Failure("--forget takes an object or --all, not both");
  }
  if (!arguments.has("--all") && !arguments.has("OBJECT")) {
    throw Failure(
        "--forget needs an object, such as '#12' or '#12.password', in quotes because the shell "
        "takes # for a comment; or --all for the whole history");
  }
}

std::optional<Subject> subject_to_forget(const Arguments& arguments) {
  if (arguments.has("--all")) {
    return std::nullopt;
  }
  Snapshot snapshot(arguments.settings.world);
  const Past past = snapshot.past();
  return parse_subject(arguments.text("OBJECT"), past, past.present());
}

Value ask_server_to_forget(const Settings& settings, const std::optional<Subject>& subject) {
  Value params = map_of({{"all", Value::boolean(!subject)}});
  if (subject) {
    map_set(params, "object", subject->object);
    map_set(params, "part", subject->text().substr(to_literal(subject->object).size()));
  }
  return control::ask(settings.control_socket(), "forget", params, std::nullopt);
}

ForgetReport forget_in_file(const std::string& world, const ForgetRequest& request) {
  ForgettingLog log;
  if (request.is_dry_run) {
    return plan_forgetting(Snapshot(world).warning_to(log).past().database(), request).report;
  }
  return Store(world, {}, log).forget(request).get();
}

}  // namespace

std::vector<Parameter> forget_parameters() {
  return {{"--forget", Parameter::Kind::Switch, "Erase OBJECT's past from the file, for good."},
          {"--all", Parameter::Kind::Switch, "With --forget: erase the whole history."},
          {"--dry-run", Parameter::Kind::Switch, "With --forget: only say what would be erased."}};
}

bool is_about_forgetting(const Arguments& arguments) {
  return std::ranges::any_of(forget_parameters(),
                             [&](const Parameter& flag) { return arguments.has(flag.name); });
}

int run_forget(const Arguments& arguments) {
  check_forget_arguments(arguments);
  const Settings& settings = arguments.settings;
  const std::optional<Subject> subject = subject_to_forget(arguments);
  ForgetRequest request = forget_request(subject, "the operator");
  request.is_dry_run = arguments.has("--dry-run");
  const bool asks_server = !request.is_dry_run && is_world_in_use(settings.world);
  const Value answer =
      asks_server ? ask_server_to_forget(settings, subject)
                  : forget_answer(request, forget_in_file(settings.world, request), false, Text());
  if (arguments.has("--json")) {
    std::cout << control::value_to_json(answer) << '\n';
  } else {
    for (const Value& line : control::member(answer, "lines", Type::List).as_list()) {
      std::cout << escape_for_log(to_display(line)) << '\n';
    }
  }
  // It is a failure if the operator must do more before the bytes are gone.
  const std::string_view files = control::member(answer, "files", Type::Str).view();
  return files == "failed" || (files == "waiting" && !asks_server) ? kExitFailure : 0;
}

}  // namespace mood
