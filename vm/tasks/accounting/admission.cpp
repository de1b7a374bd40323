#include "vm/tasks/accounting/admission.h"

#include <algorithm>

#include "vm/tasks/accounting/disk_watch.h"
#include "vm/tasks/accounting/memory_watch.h"
#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

bool Admission::admits_fork(const Task& parent, ObjId programmer) {
  const Int scope = use_.scopes.scope_for(parent, programmer);
  return admits_task(programmer) && (scope == 0 || use_.scopes.admits_child(scope)) &&
         use_.memory.admits_fork() && use_.disk.admits(1);
}

Raised Admission::refusal_of_fork(const Task& parent, ObjId programmer) const {
  const Int scope = use_.scopes.scope_for(parent, programmer);
  if (scope == 0 || use_.scopes.admits_child(scope)) {
    return Raised(Error::Quota);
  }
  return use_.settings.allows(Setting::MaxScopeChildren, use_.scopes.at(scope).live.size() + 1)
             ? Raised::because(Error::Quota, "the \"max_children\" of task_scope()")
             : TaskSettings::exceeded(Setting::MaxScopeChildren);
}

bool Admission::admits_task(ObjId account) const {
  return use_.settings.admits_task(account, use_.queue.counted_tasks(account));
}

bool Admission::admits_waiter(const Wait& wait) const {
  return std::ranges::all_of(wait.cases, [this](const WaitCase& wait_case) {
    return use_.settings.allows(Setting::MaxWaiters, use_.waits.count(wait_case.key) + 1);
  });
}

std::optional<AbortReason> Admission::refusal_of_wait(const Task& task) {
  if (use_.memory.is_exceeded() || !use_.memory.may_keep()) {
    return AbortReason::Memory;
  }
  // A fork was counted as a row when it was made.
  const bool is_new = task.kind != TaskKind::Forked && (!task.extras || task.extras->ticks == 0);
  return use_.disk.admits(is_new ? 1 : 0) ? std::nullopt : std::optional(AbortReason::Disk);
}

}  // namespace mood
