// The builtins through which tasks use workers.
#include <optional>

#include "server/control/workers.h"
#include "vm/runtime/builtin_table.h"

namespace mood::control {
namespace {

Result worker_request(Workers& workers, Call& call, std::string_view type, const Value& args,
                      const Map* options) {
  const Value* timeout = options != nullptr ? options->find("timeout_seconds") : nullptr;
  if (options != nullptr && options->size() > (timeout != nullptr ? 1U : 0U)) {
    return call.raise(Error::InvArg, "The only option is \"timeout_seconds\"");
  }
  std::optional<double> seconds;
  if (timeout != nullptr) {
    if (!timeout->is_number()) {
      return call.raise(Error::Type, "The timeout must be a number");
    }
    seconds = Number{*timeout}.real();
    if (*seconds < 0) {
      return call.raise(Error::InvArg, "The timeout must not be negative");
    }
  }
  return workers.request(call, worker_type_named(type), args, seconds);
}

Result list_workers(Workers& workers, Call& /*call*/) {
  return workers.summary_value();
}

}  // namespace

void add_worker_builtins(BuiltinTable& table, Workers& workers) {
  table.begin_family("Workers");
  table
      .add<worker_request>(workers, "worker_request(type, args [, options])",
                           "Waits for a worker process of that type to answer.")
      .wizard_only();
  table.add<list_workers>(workers, "workers()", "Lists the types of worker, with their queues.")
      .wizard_only();
}

}  // namespace mood::control
