// Runs the programs that the operator has put in the exec folder.
#include <sys/stat.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "db/value/binary.h"
#include "vm/builtins/outside/confinement.h"
#include "vm/builtins/outside/families.h"
#include "vm/builtins/outside/process.h"
#include "vm/builtins/outside/refusal.h"
#include "vm/platform/policy.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

struct Programs {
  Programs(const Policy& operator_policy, Log& server_log)
      : policy(operator_policy), log(server_log) {}

  const Policy& policy;
  Log& log;
};

bool append_strings(const List& list, std::vector<std::string>& strings) {
  const RefusalScope scope(Refusable::Anything);
  for (const Value& item : list) {
    if (!item.is(Type::Str)) {
      return false;
    }
    strings.emplace_back(item.view());
  }
  return true;
}

// Refuses a program's name that is empty, starts with `/` or `..`, or has a dot next to a slash.
bool is_plain_name(std::string_view name) {
  return !name.empty() && !name.starts_with('/') && !name.starts_with("..") &&
         name.find("/.") == std::string_view::npos && name.find("./") == std::string_view::npos;
}

Outcome outcome_of(const ProcessResult& result) {
  switch (result.end) {
    case ProcessResult::End::Exited:
      return Value::list_of({result.status, result.output, result.errors});
    case ProcessResult::End::TooMuchOutput:
      return Raised(Error::Quota, "Program wrote too much output");
    default:
      return Raised(Error::Exec);
  }
}

Result start(const Programs& programs, const Call& call, ProcessRequest request) {
  const std::optional<std::string> path =
      path_within(programs.policy.exec_directory, request.arguments.front());
  if (!path) {
    return call.raise(Error::InvArg, "Invalid path");
  }
  struct stat status{};
  if (::stat(path->c_str(), &status) != 0) {
    return call.raise(Error::InvArg, "Does not exist");
  }
  if (!S_ISREG(status.st_mode)) {
    return call.raise(Error::InvArg, "Is not a file");
  }
  request.path = *path;
  auto work = [wanted = std::move(request), &log = programs.log](const ShouldStop& should_stop) {
    return [result = run_process(wanted, log, should_stop)] { return outcome_of(result); };
  };
  return run_stoppable(call, {.work = std::move(work), .description = *path, .waits = true});
}

Result exec(Programs& programs, Call& call, const List& command,
            std::optional<std::string_view> binary_input, const List* environment) {
  ProcessRequest request{.environment = {"PATH=/bin:/usr/bin"},
                         .max_output_bytes = longest_reasonable_string(call)};
  if (command.empty() || !append_strings(command, request.arguments)) {
    return Error::InvArg;
  }
  if (!is_plain_name(request.arguments.front())) {
    return call.raise(Error::InvArg, "Invalid path");
  }
  std::optional<std::string> input = from_binary_string(binary_input.value_or(""));
  if (!input || input->find('\0') != std::string::npos ||
      (environment != nullptr && !append_strings(*environment, request.environment))) {
    return Error::InvArg;
  }
  if (!call.is_wizard()) {
    return Error::Perm;
  }
  if (!programs.policy.allow_exec) {
    return refused_by_policy(call, "policy.exec");
  }
  request.input = std::move(*input);
  return start(programs, call, std::move(request));
}

}  // namespace

void add_exec_builtins(BuiltinTable& table, const Policy& policy, Log& log) {
  table.add<exec>(table.own<Programs>(policy, log),
                  "exec(command [, binary_input [, environment]])",
                  "Runs a program and gives {status, output, errors}. For wizards only.");
}

}  // namespace mood
