// The builtins that show and size the thread pool.
#include <optional>

#include "db/value/list.h"
#include "vm/builtins/tasks/families.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/running/jobs.h"

namespace mood {
namespace {

Result threads(Jobs& jobs, Call& /*call*/) {
  Value handles = Value::list_of();
  for (const Int handle : jobs.handles()) {
    list_append(handles, handle);
  }
  return handles;
}

Result thread_pool(Jobs& jobs, Call& call, std::string_view function, std::string_view pool,
                   std::optional<Int> size) {
  if (pool != "MAIN") {
    return call.raise(Error::InvArg, "Invalid thread pool", pool);
  }
  if (function != "INIT") {
    return call.raise(Error::InvArg, "Invalid function", function);
  }
  if (size && *size < 0) {
    return call.raise(Error::InvArg, "Invalid number of threads", *size);
  }
  jobs.set_threads(static_cast<std::size_t>(size.value_or(0)));
  return true;
}

}  // namespace

void add_thread_builtins(BuiltinTable& table, Jobs& jobs) {
  table.begin_family("Threads");
  table.add<threads>(jobs, "threads()", "Lists the handles of the pool's jobs.").wizard_only();
  table
      .add<thread_pool>(jobs, "thread_pool(\"INIT\", \"MAIN\" [, threads])",
                        "Sizes the pool, up to the operator's limit.")
      .wizard_only();
}

}  // namespace mood
