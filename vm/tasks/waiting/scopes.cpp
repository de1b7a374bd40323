#include "vm/tasks/waiting/scopes.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/value/list.h"
#include "vm/runtime/too_large.h"
#include "vm/tasks/state/rights.h"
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
    if (controls(settings_.world(), scope->programmer, programmer)) {
      return scope->id;
    }
  }
  return 0;
}

ObjId Scopes::rights_in(const Scope& scope, const Task& owner) {
  return owner.fiber->depth() == scope.frame_depth ? scope.programmer : owner.top().programmer;
}

bool Scopes::binds(const Scope& outer, const Scope& inner) const {
  return controls(settings_.world(), outer.programmer, inner.programmer);
}

std::size_t Scopes::nesting(Int id) const {
  std::size_t count = 0;
  for (const Scope* scope = find(id); scope != nullptr; scope = find(scope->outer)) {
    ++count;
  }
  return count;
}

bool Scopes::admits_child(Int id) const {
  const Scope& inner = at(id);
  for (const Scope* scope = &inner; scope != nullptr; scope = find(scope->outer)) {
    if (scope->descendants >= scope->max_children && binds(*scope, inner)) {
      return false;
    }
  }
  return settings_.allows(Setting::MaxScopeChildren, inner.live.size() + 1);
}

bool Scopes::is_over(Int id) const {
  const Scope& inner = at(id);
  for (const Scope* scope = &inner; scope != nullptr; scope = find(scope->outer)) {
    if (scope->phase != Scope::Phase::Open && binds(*scope, inner)) {
      return true;
    }
  }
  return false;
}

Int Scopes::ticks_left(Int id, ObjId programmer) const {
  const Scope& inner = at(id);
  Int ticks = Scope::kUnlimited;
  for (const Scope* scope = &inner; scope != nullptr; scope = find(scope->outer)) {
    if (scope->ticks_left < ticks && binds(*scope, inner) &&
        controls(settings_.world(), scope->programmer, programmer)) {
      ticks = scope->ticks_left;
    }
  }
  return ticks;
}

void Scopes::insert(Scope scope) {
  const Int id = scope.id;
  reserve_id(id);
  by_owner_.emplace(scope.owner, id);
  if (scope.phase == Scope::Phase::Open && scope.deadline != kNever) {
    deadlines_.emplace(scope.deadline, id);
  }
  scopes_.emplace(id, std::move(scope));
}

Scope Scopes::extract(Int id) {
  Scope scope = std::move(scopes_.extract(id).mapped());
  by_owner_.erase({scope.owner, id});
  deadlines_.erase({scope.deadline, id});
  transaction_.changes().forget(RecordKind::Scope, id);
  return scope;
}

void Scopes::reserve_id(Int id) {
  last_id_ = std::max(last_id_, id);
}

void Scopes::restore(Scope scope) {
  for (const auto& [place, outcome] : scope.ended) {
    note_change(scope, place);
    scope.last_place = std::max(scope.last_place, place);
  }
  insert(std::move(scope));
}

bool Scopes::restore_outcome(Int id, Int place, TaskOutcome outcome) {
  Scope& scope = *edit(id);
  scope.last_place = std::max(scope.last_place, place);
  return scope.ended.emplace(place, std::move(outcome)).second;
}

std::set<Int> Scopes::take_changed_places(Int id) {
  return std::exchange(edit(id)->changed_places, {});
}

// Call it whenever an outcome comes or goes. A second call for one place cancels the first, so an
// outcome that comes and goes between two writes to the store costs it nothing.
void Scopes::note_change(Scope& scope, Int place) {
  ChangeSet& changes = transaction_.changes();
  changes.touch(RecordKind::Scope, scope.id);
  const std::size_t before = scope.changed_places.size();
  const auto entry = scope.changed_places.insert(scope.changed_places.end(), place);
  if (scope.changed_places.size() > before) {
    ++changes.parts;
  } else {
    scope.changed_places.erase(entry);
    --changes.parts;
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
  insert(std::move(scope));
  transaction_.on_rollback(
      [this, &extras] { extras.innermost_scope = extract(extras.innermost_scope).outer; });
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
  forget_outcomes(*edit(id));
  erase_if_done(id);
}

std::vector<Int> Scopes::ids() const {
  std::vector<Int> found;
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    found.push_back(scope->first);
  }
  return found;
}

std::vector<Int> Scopes::ids_of(TaskId owner) const {
  std::vector<Int> found;
  for (auto entry = by_owner_.lower_bound({owner, 0});
       entry != by_owner_.end() && entry->first == owner; ++entry) {
    found.push_back(entry->second);
  }
  std::ranges::reverse(found);
  return found;
}

void Scopes::erase_if_done(Int id) {
  if (at(id).phase != Scope::Phase::Closed || at(id).descendants > 0) {
    return;
  }
  forget_outcomes(*edit(id));
  auto scope = std::make_shared<Scope>(extract(id));
  transaction_.on_rollback([this, id, scope] {
    insert(std::move(*scope));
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
  Scope& inner = *edit(id);
  for (Scope* scope = &inner; scope != nullptr; scope = edit(scope->outer)) {
    if (scope->ticks_left != Scope::kUnlimited && binds(*scope, inner)) {
      scope->ticks_left = std::max<Int>(scope->ticks_left - ticks, 0);
      transaction_.changes().touch(RecordKind::Scope, scope->id);
    }
  }
}

void Scopes::keep_outcome(Scope& scope, Int place, const TaskOutcome& outcome) {
  if (!scope.ended.empty() &&
      !settings_.allows(Setting::MaxScopeChildren, scope.ended.size() + 1)) {
    transaction_.on_rollback([this, id = scope.id, oldest = *scope.ended.begin()] {
      edit(id)->ended.insert(oldest);
      note_change(*edit(id), oldest.first);
    });
    note_change(scope, scope.ended.begin()->first);
    scope.ended.erase(scope.ended.begin());
  }
  // Only a damaged store could give two children one place. Children mostly end in order.
  const bool is_last = scope.ended.empty() || scope.ended.rbegin()->first < place;
  if (!is_last && scope.ended.contains(place)) {
    return;
  }
  scope.ended.emplace_hint(scope.ended.end(), place, outcome);
  note_change(scope, place);
  transaction_.on_rollback([this, id = scope.id, place] {
    edit(id)->ended.erase(place);
    note_change(*edit(id), place);
  });
}

void Scopes::forget_outcomes(Scope& scope) {
  if (scope.ended.empty()) {
    return;
  }
  if (std::ranges::equal(scope.changed_places, scope.ended, {}, {},
                         &std::pair<const Int, TaskOutcome>::first)) {
    // The store has none of them, so this does at once what note_change() would do for each.
    transaction_.changes().parts -= scope.ended.size();
    scope.changed_places.clear();
  } else {
    for (const auto& [place, outcome] : scope.ended) {
      note_change(scope, place);
    }
  }
  transaction_.on_rollback([this, id = scope.id, ended = std::exchange(scope.ended, {})] {
    edit(id)->ended = ended;
    for (const auto& [place, outcome] : ended) {
      note_change(*edit(id), place);
    }
  });
}

void Scopes::leave(const Task& child, const TaskOutcome& outcome) {
  Scope& scope = *edit(child.scope());
  const Int place = child.extras->place_in_scope;
  // Nobody can ask a closed scope for its outcomes.
  if (scope.phase != Scope::Phase::Closed) {
    keep_outcome(scope, place, outcome);
  }
  scope.live.erase(place);
  count_descendant(scope.id, -1);
  transaction_.on_rollback([this, &child] { restore_child(child); });

  for (Int id = scope.id; scopes_.contains(id) && at(id).descendants == 0;) {
    const Int outer = at(id).outer;
    waits_.satisfy_all({WaitKey::Kind::Scope, id}, Value());
    erase_if_done(id);
    id = outer;
  }
}

Outcome Scopes::report(Int id, const Task& owner) {
  Scope& scope = *edit(id);
  const ObjId reader = rights_in(scope, owner);
  Value rows = list_with_capacity(scope.live.size() + scope.ended.size());
  auto live = scope.live.begin();
  auto ended = scope.ended.begin();
  while (live != scope.live.end() || ended != scope.ended.end()) {
    if (ended == scope.ended.end() || (live != scope.live.end() && live->first < ended->first)) {
      list_append(rows, Value::list_of({live->second, answers_.timeout()}));
      ++live;
    } else if (controls(settings_.world(), reader, ended->second.owner)) {
      list_append(rows, Value::list_of({ended->second.id, answers_.ended(ended->second)}));
      ++ended;
    } else {
      return Raised::because(Error::Perm, "a child of the scope ended as another programmer's");
    }
    if (rows.weight() > settings_.max_list_weight()) {
      return too_large();
    }
  }
  if (scope.live.empty()) {
    forget_outcomes(scope);
  }
  return rows;
}

}  // namespace mood
