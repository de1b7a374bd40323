#include "vm/tasks/waiting/scopes.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/value/list.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

const Scope* Scopes::find(Int id) const {
  const auto found = scopes_.find(id);
  return found == scopes_.end() ? nullptr : &found->second;
}

Scope* Scopes::edit(Int id) {
  const auto found = scopes_.find(id);
  return found == scopes_.end() ? nullptr : &found->second;
}

const Scope* Scopes::opened_by(const Task& task) const {
  return task.innermost_scope() == task.scope() ? nullptr : find(task.innermost_scope());
}

Int Scopes::controlling(Int id, ObjId programmer) const {
  for (const Scope* scope = find(id); scope != nullptr; scope = find(scope->outer)) {
    if (scope->by_wizard || scope->programmer == programmer) {
      return scope->id;
    }
  }
  return 0;
}

std::size_t Scopes::nesting(Int id) const {
  std::size_t count = 0;
  for (const Scope* scope = find(id); scope != nullptr; scope = find(scope->outer)) {
    ++count;
  }
  return count;
}

bool Scopes::admits_child(Int id) const {
  for (const Scope* scope = find(id); scope != nullptr; scope = find(scope->outer)) {
    if (scope->descendants >= scope->max_children) {
      return false;
    }
  }
  return settings_.allows(Setting::MaxScopeChildren, at(id).live.size() + 1);
}

bool Scopes::is_over(Int id) const {
  for (const Scope* scope = find(id); scope != nullptr; scope = find(scope->outer)) {
    if (scope->phase != Scope::Phase::Open) {
      return true;
    }
  }
  return false;
}

Int Scopes::ticks_left(Int id) const {
  Int ticks = Scope::kUnlimited;
  for (const Scope* scope = find(id); scope != nullptr; scope = find(scope->outer)) {
    ticks = std::min(ticks, scope->ticks_left);
  }
  return ticks;
}

void Scopes::restore(Scope scope) {
  const Int id = scope.id;
  last_id_ = std::max(last_id_, id);
  Scope& restored = scopes_.emplace(id, std::move(scope)).first->second;
  if (restored.phase == Scope::Phase::Open && restored.deadline != kNever) {
    deadlines_.emplace(restored.deadline, id);
  }
}

void Scopes::restore_child(const Task& child) {
  Scope& scope = *edit(child.scope());
  scope.live.emplace(child.extras->place_in_scope, child.id);
  scope.last_place = std::max(scope.last_place, child.extras->place_in_scope);
  count_descendant(scope.id, 1);
}

void Scopes::open(Task& owner, Scope scope) {
  TaskExtras& extras = owner.extended();
  scope.id = last_id_ + 1;
  scope.outer = std::exchange(extras.innermost_scope, scope.id);
  scope.owner = owner.id;
  transaction_.changes().add(RecordKind::Scope, scope.id);
  restore(std::move(scope));
  transaction_.on_rollback([this, &extras] {
    const Int id = extras.innermost_scope;
    extras.innermost_scope = at(id).outer;
    deadlines_.erase({at(id).deadline, id});
    scopes_.erase(id);
    transaction_.changes().forget(RecordKind::Scope, id);
  });
}

void Scopes::set_phase(Scope& scope, Scope::Phase phase) {
  transaction_.on_rollback(
      [this, id = scope.id, before = scope.phase] { set_phase(*edit(id), before); });
  scope.phase = phase;
  if (phase == Scope::Phase::Open && scope.deadline != kNever) {
    deadlines_.emplace(scope.deadline, scope.id);
  } else {
    deadlines_.erase({scope.deadline, scope.id});
  }
  transaction_.changes().touch(RecordKind::Scope, scope.id);
}

void Scopes::expire(Int id) {
  set_phase(*edit(id), Scope::Phase::Expired);
}

void Scopes::step_out(Task& owner) {
  TaskExtras& extras = *owner.extras;
  const Int id = extras.innermost_scope;
  extras.innermost_scope = at(id).outer;
  transaction_.on_rollback([&extras, id] { extras.innermost_scope = id; });
}

void Scopes::close(Int id) {
  set_phase(*edit(id), Scope::Phase::Closed);
  erase_if_done(id);
}

std::vector<Int> Scopes::ids() const {
  std::vector<Int> found;
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    found.push_back(scope->first);
  }
  return found;
}

void Scopes::erase_if_done(Int id) {
  if (at(id).phase != Scope::Phase::Closed || at(id).descendants > 0) {
    return;
  }
  auto scope = std::make_shared<Scope>(std::move(scopes_.extract(id).mapped()));
  transaction_.changes().forget(RecordKind::Scope, id);
  transaction_.on_rollback([this, id, scope] {
    restore(std::move(*scope));
    transaction_.changes().touch(RecordKind::Scope, id);
  });
}

void Scopes::count_descendant(Int id, Int change) {
  for (Scope* scope = edit(id); scope != nullptr; scope = edit(scope->outer)) {
    scope->descendants += change;
    MOOD_ASSERT(scope->descendants >= 0);
  }
}

void Scopes::enter(Task& child, Int id) {
  MOOD_ASSERT(child.scope() == 0 && child.state == TaskState::Created);
  TaskExtras& extras = child.extended();
  extras.scope = id;
  extras.innermost_scope = id;
  extras.place_in_scope = at(id).last_place + 1;
  restore_child(child);
}

void Scopes::charge(Int id, Int ticks) {
  for (Scope* scope = edit(id); scope != nullptr; scope = edit(scope->outer)) {
    if (scope->ticks_left != Scope::kUnlimited) {
      scope->ticks_left = std::max<Int>(scope->ticks_left - ticks, 0);
      transaction_.changes().touch(RecordKind::Scope, scope->id);
    }
  }
}

void Scopes::leave(const Task& child, const TaskOutcome& outcome) {
  Scope& scope = *edit(child.scope());
  const Int place = child.extras->place_in_scope;
  if (!scope.ended.empty() &&
      !settings_.allows(Setting::MaxScopeChildren, scope.ended.size() + 1)) {
    transaction_.on_rollback(
        [this, id = scope.id, oldest = *scope.ended.begin()] { edit(id)->ended.insert(oldest); });
    scope.ended.erase(scope.ended.begin());
  }
  scope.live.erase(place);
  scope.ended.emplace(place, outcome);
  count_descendant(scope.id, -1);
  transaction_.changes().touch(RecordKind::Scope, scope.id);
  transaction_.on_rollback([this, &child, place] {
    edit(child.scope())->ended.erase(place);
    restore_child(child);
  });

  for (Int id = scope.id; scopes_.contains(id) && at(id).descendants == 0;) {
    const Int outer = at(id).outer;
    waits_.satisfy_all({WaitKey::Kind::Scope, id}, Value());
    erase_if_done(id);
    id = outer;
  }
}

Value Scopes::report(Int id) {
  Scope& scope = *edit(id);
  std::map<Int, Value> rows;
  for (const auto& [place, task] : scope.live) {
    rows.emplace(place, Value::list_of({task, answers_.timeout()}));
  }
  for (const auto& [place, outcome] : scope.ended) {
    rows.emplace(place, Value::list_of({outcome.id, answers_.ended(outcome)}));
  }
  Value list = list_with_capacity(rows.size());
  for (auto& [place, row] : rows) {
    list_append(list, std::move(row));
  }
  if (scope.live.empty() && !scope.ended.empty()) {
    transaction_.on_rollback([this, id, ended = scope.ended] { edit(id)->ended = ended; });
    scope.ended.clear();
    transaction_.changes().touch(RecordKind::Scope, id);
  }
  return list;
}

}  // namespace mood
