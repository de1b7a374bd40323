// The builtins of scopes, which keep forks and channels from outliving the verb that made them.
#include "vm/tasks/waiting/scopes.h"

#include <optional>

#include "vm/builtins/tasks/coordinator.h"
#include "vm/builtins/tasks/families.h"
#include "vm/builtins/tasks/refusals.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/state/settings.h"

namespace mood {
namespace {

// Applies one entry of task_scope()'s options.
OptionFault set_option(const ScopeControls& use, const Call& call, Scope& scope,
                       const MapEntry& option) {
  const auto& [name, value] = option;
  if (is_word(call, name, "timeout")) {
    if (value.is_number()) {
      scope.deadline = use.timeline.after(Number{value}.real());
    }
    return check_timeout_option(value);
  }
  const bool is_ticks = is_word(call, name, "max_ticks");
  if (!is_ticks && !is_word(call, name, "max_children")) {
    return {Error::InvArg, R"(the options are "max_children", "max_ticks" and "timeout")"};
  }
  if (!value.is(Type::Int)) {
    return {Error::Type, "it must be an integer"};
  }
  (is_ticks ? scope.ticks_left : scope.max_children) = value.as_int();
  return value.as_int() < 0 ? OptionFault{Error::InvArg, "it cannot be negative"} : OptionFault();
}

Result task_scope(ScopeControls& use, Call& call, const Map* options) {
  Scope scope{.programmer = call.programmer(), .frame_depth = call.fiber().depth()};
  for (const MapEntry& option : entries_of(options)) {
    if (const OptionFault fault = set_option(use, call, scope, option);
        fault.error != Error::None) {
      return refuse_option(call, fault, option.key);
    }
  }
  const std::size_t nesting = use.scopes.nesting(use.coordinator.running().innermost_scope());
  if (!use.settings.allows(Setting::MaxScopeDepth, nesting + 1)) {
    return call.raise(TaskSettings::exceeded(Setting::MaxScopeDepth));
  }
  // Have the scheduler told when the calling verb ends, so that it can close the scope.
  call.watch_frame();
  use.scopes.open(use.coordinator.running(), std::move(scope));
  return {};
}

// Whether the programmer may wait for or cancel the scope's children. The verb that opened the
// scope may have called set_task_perms() since, so that verb's present programmer is accepted too.
// What they can then read and stop depends on Scopes::rights_in().
bool controls_scope(const Call& call, const Scope& scope) {
  return call.controls(scope.programmer) ||
         call.programmer() == call.fiber().frames()[scope.frame_depth - 1].programmer;
}

Result refuse_scope(const Call& call, const Scope* scope) {
  return call.raise(
      scope != nullptr ? Raised::because(Error::Perm, "another programmer opened this task's scope")
                       : Raised(Error::InvArg, "This task has no open scope"));
}

Result scope_wait(ScopeControls& use, Call& call, std::optional<Number> timeout) {
  const Scope* scope = use.scopes.opened_by(use.coordinator.running());
  if (scope == nullptr || !controls_scope(call, *scope)) {
    return refuse_scope(call, scope);
  }
  if (is_negative(timeout)) {
    return refuse_negative(call, 1, "timeout");
  }
  if (scope->descendants == 0 || seconds_in(timeout) == 0) {
    return finish_without_waiting(call, use.scopes.report(scope->id, use.coordinator.running()));
  }
  auto wait = make_ref<Wait>(Wait::Kind::Scope);
  wait->cases.push_back({{WaitKey::Kind::Scope, scope->id}});
  return use.coordinator.wait(call, std::move(wait), seconds_in(timeout), Value::list_of());
}

Result scope_cancel(ScopeControls& use, Call& call) {
  const Scope* scope = use.scopes.opened_by(use.coordinator.running());
  if (scope == nullptr || !controls_scope(call, *scope)) {
    return refuse_scope(call, scope);
  }
  use.endings.cancel_children(scope->id, Scopes::rights_in(*scope, use.coordinator.running()));
  return {};
}

}  // namespace

void add_scope_builtins(BuiltinTable& table, ScopeControls controls) {
  auto& use = table.own<ScopeControls>(controls);
  table.begin_family("Scopes");
  table.add<task_scope>(use, "task_scope([options])",
                        "Ties the forks and channels made from now on to the calling verb.");
  table.add<scope_wait>(use, "scope_wait([timeout])",
                        "Waits for the scope's children, and lists how each ended.");
  table.add<scope_cancel>(use, "scope_cancel()", "Cancels the scope's children, in fork order.")
      .frees_memory();
}

}  // namespace mood
