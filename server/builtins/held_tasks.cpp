// The builtin that releases a task which the server held when it started.
#include "server/builtins/families.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

Result release_task(Scheduler& scheduler, Call& /*call*/, Int id) {
  return scheduler.release(id) ? Result() : Error::InvArg;
}

}  // namespace

void add_held_task_builtins(BuiltinTable& table, Scheduler& scheduler) {
  table.begin_family("Tasks");
  table
      .add<release_task>(scheduler, "release_task(id)",
                         "Lets a held task run. Raises E_INVARG if it is not held.")
      .wizard_only();
}

}  // namespace mood
