#include "vm/tasks/running/forks.h"

#include <memory>
#include <utility>

#include "vm/runtime/traceback.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

void Forks::enqueue(Int id, double delay_seconds, bool named, Closure::Pointer body) {
  const Task& parent = *use_.tasks.running;
  auto born = std::make_unique<Task>();
  born->id = static_cast<TaskId>(id);
  born->parent = parent.id;
  born->account = body->origin().programmer;
  born->body = std::move(body);
  born->fork_line = current_line(parent.fiber->top());
  born->named = named;
  Task& child = use_.tasks.insert(std::move(born));
  use_.waits.park_for(child, delay_seconds);
  ++use_.totals.forks;
  if (const Int scope = use_.scopes.scope_for(parent, child.account); scope != 0) {
    use_.scopes.enter(child, scope);
    if (use_.scopes.is_over(scope)) {
      use_.endings.cancel(child, use_.scopes.at(scope).programmer);
    }
  }
  use_.transaction.commit();
}

}  // namespace mood
