#include "vm/tasks/accounting/admission.h"

#include <algorithm>

#include "vm/tasks/accounting/memory_watch.h"
#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

bool Admission::admits_fork(const Task& parent, ObjId programmer) {
  const Int scope = use_.scopes.scope_for(parent, programmer);
  return admits_task(programmer) && (scope == 0 || use_.scopes.admits_child(scope)) &&
         use_.memory.admits_fork();
}

bool Admission::admits_task(ObjId account) const {
  return use_.settings.admits_task(account, use_.queue.counted_tasks(account));
}

bool Admission::admits_waiter(const Wait& wait) const {
  return std::ranges::all_of(wait.cases, [this](const WaitCase& wait_case) {
    return use_.settings.allows(Setting::MaxWaiters, use_.waits.count(wait_case.key) + 1);
  });
}

bool Admission::is_out_of_memory() {
  return use_.memory.is_exceeded() || !use_.memory.may_keep();
}

}  // namespace mood
