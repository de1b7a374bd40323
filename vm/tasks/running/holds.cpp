#include "vm/tasks/running/holds.h"

#include <algorithm>
#include <map>
#include <string>

#include "db/diagnostics/log.h"
#include "db/value/print.h"
#include "vm/tasks/accounting/suspects.h"
#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood {
namespace {

// An owner with this many barred tasks may have any number more, each good for two deaths.
constexpr std::size_t kManyBarredTasks = 3;

Suspect suspect_for(const Task& task) {
  return {Suspect::Kind::Task, task.id};
}

std::string describe_suspect(Suspect suspect) {
  switch (suspect.kind) {
    case Suspect::Kind::ServerStarted:
      return "#0:server_started";
    case Suspect::Kind::LostConnections:
      return "user_disconnected for lost connections";
    case Suspect::Kind::Recycling:
      return "the recycle verb of #" + std::to_string(suspect.number) +
             "'s waifs and anonymous objects";
    default:
      return "task " + std::to_string(suspect.number);
  }
}

std::string describe_barred(const Task& task) {
  const Activation& top = task.top();
  const ObjId definer = top.definer.is(Type::Obj) ? top.definer.as_obj() : kNothing;
  return "HELD: task " + std::to_string(task.id) + " of " + to_literal(top.programmer) +
         " was running when the server died more than once, and waits for `mood release` or "
         "`mood kill` in " +
         to_literal(definer) + ':' +
         to_display(top.routine->verb_names).substr(0, ShortText::kMostBytes);
}

}  // namespace

void Holds::hold_suspects(const Value& counts, const Activity* death) {
  use_.suspects.restore(counts);
  if (death != nullptr && death->run.stage != Activity::Stage::Resting) {
    count_death(*death);
  }
  for (const Suspect suspect : use_.suspects.all()) {
    Task* task = suspect.is_hook() ? nullptr : use_.tasks.find(suspect.number);
    if (task == nullptr && !suspect.is_hook()) {
      use_.suspects.forget(suspect);
    } else if (!use_.suspects.is_barred(suspect)) {
      continue;
    } else if (task != nullptr) {
      use_.queue.hold(*task);
      use_.log.warning(describe_barred(*task));
    } else if (death == nullptr) {
      use_.suspects.give_last_chance(suspect);
    } else {
      use_.log.warning("HELD: " + describe_suspect(suspect) +
                       " led to more than one death, and is not called until the server has been "
                       "stopped and started");
    }
  }
  if (death != nullptr) {
    hold_owners_of_many();
  }
  // Tasks that were held when the world last ran may be free at this start.
  may_have_overdue_ = use_.scopes.size() > 0;
}

// The first task of the lineage that is in the store is the one that will run again. A hook at the
// lineage's head will run again too, and may fork a new task each time.
void Holds::count_death(const Activity& death) {
  bool has_found_task = false;
  for (const Suspect suspect : death.lineage()) {
    if (!suspect.is_hook()) {
      if (has_found_task || use_.tasks.find(suspect.number) == nullptr) {
        continue;
      }
      has_found_task = true;
    }
    use_.suspects.count_death(suspect, death.run.stage == Activity::Stage::Running);
    use_.log.warning("DEATH: counted against " + describe_suspect(suspect));
  }
}

void Holds::hold_owners_of_many() {
  std::map<ObjId, std::size_t> barred;
  for (const Task* task : barred_tasks()) {
    if (++barred[task->account] == kManyBarredTasks) {
      held_owners_.insert(task->account);
      use_.queue.hold_all(task->account);
      use_.log.warning("HELD: all the stored tasks of " + to_literal(task->account) +
                       ", several of which have been running when the server died");
    }
  }
}

void Holds::hold_all_tasks() {
  for (const ObjId owner : use_.queue.owners()) {
    use_.queue.hold_all(owner);
  }
}

std::optional<HoldReason> Holds::why_held(Int id) const {
  const Task* task = use_.tasks.find(id);
  if (task == nullptr || !use_.queue.is_held(*task)) {
    return std::nullopt;
  }
  if (use_.suspects.is_barred(suspect_for(*task))) {
    return HoldReason::Deaths;
  }
  return held_owners_.contains(task->account) ? HoldReason::Owner : HoldReason::Start;
}

std::vector<const Task*> Holds::barred_tasks() const {
  std::vector<const Task*> tasks;
  for (const Suspect suspect : use_.suspects.all()) {
    if (!suspect.is_hook() && why_held(suspect.number) == HoldReason::Deaths) {
      tasks.push_back(use_.tasks.find(suspect.number));
    }
  }
  return tasks;
}

bool Holds::release(Int id) {
  const std::optional<HoldReason> reason = why_held(id);
  if (!reason) {
    return false;
  }
  Task& task = *use_.tasks.find(id);
  if (reason == HoldReason::Deaths) {
    use_.suspects.forget(suspect_for(task));
  }
  use_.queue.release(task);
  may_have_overdue_ = may_have_overdue_ || task.scope() != 0;
  return true;
}

std::size_t Holds::release_tasks_of(std::optional<ObjId> owner) {
  for (const Task* task : barred_tasks()) {
    if (!owner || task->account == owner) {
      use_.suspects.forget(suspect_for(*task));
    }
  }
  std::size_t count = 0;
  for (const ObjId each : owner ? std::vector{*owner} : use_.queue.owners()) {
    count += use_.queue.release_all(each);
  }
  may_have_overdue_ = use_.scopes.size() > 0;
  return count;
}

void Holds::run_hook(Suspect hook, const std::function<void()>& start) {
  if (!use_.suspects.is_barred(hook)) {
    use_.activity.on_behalf_of(hook, start);
  }
}

std::vector<Int> Holds::expiring_with(Int id) const {
  std::vector<Int> scopes;
  const Task* owner = use_.tasks.find(use_.scopes.at(id).owner);
  for (Int inner = owner != nullptr ? owner->innermost_scope() : id; inner > id;
       inner = use_.scopes.at(inner).outer) {
    if (use_.scopes.at(inner).phase == Scope::Phase::Open &&
        use_.scopes.binds(use_.scopes.at(id), use_.scopes.at(inner))) {
      scopes.push_back(inner);
    }
  }
  scopes.push_back(id);
  return scopes;
}

bool Holds::has_held_child(Int scope) const {
  return std::ranges::any_of(use_.scopes.at(scope).live, [this](const auto& child) {
    return use_.queue.is_held(*use_.tasks.find(child.second));
  });
}

void Holds::expire_scope(Int id) {
  const std::vector<Int> scopes =
      use_.queue.count_held() > 0 ? expiring_with(id) : std::vector<Int>();
  if (std::ranges::none_of(scopes, [this](Int scope) { return has_held_child(scope); })) {
    use_.endings.expire_scope(id);
    return;
  }
  for (const Int scope : scopes) {
    use_.scopes.expire(scope);
    cancel_free_children(scope);
  }
}

void Holds::cancel_overdue() {
  may_have_overdue_ = false;
  for (const Int id : use_.scopes.ids()) {
    if (const Scope* scope = use_.scopes.find(id);
        scope != nullptr && scope->phase != Scope::Phase::Open) {
      cancel_free_children(id);
    }
  }
}

void Holds::cancel_free_children(Int scope) {
  // Cancelling a child edits the scope and may delete it, so this works from a copy.
  const std::map<Int, TaskId> children = use_.scopes.at(scope).live;
  const ObjId opener = use_.scopes.at(scope).programmer;
  for (const auto& [place, id] : children) {
    if (Task* child = use_.tasks.find(id);
        child != nullptr && !child->cancelled && !use_.queue.is_held(*child)) {
      use_.endings.cancel(*child, opener);
    }
  }
}

}  // namespace mood
