#include "vm/builtins/builtins.h"

#include <algorithm>
#include <array>

#include "vm/builtins/control/control.h"
#include "vm/builtins/libraries/libraries.h"
#include "vm/builtins/objects/objects.h"
#include "vm/builtins/outside/outside.h"
#include "vm/builtins/tasks/tasks.h"
#include "vm/builtins/values/values.h"
#include "vm/runtime/builtin_table.h"

namespace mood {
namespace {

// The task builtins that only describe tasks, and those that end or empty something.
constexpr std::array kTaskListings{"queued_tasks", "task_stack", "finished_tasks", "active_tasks"};
constexpr std::array kTaskCleaners{"kill_task", "cancel_task", "scope_cancel", "channel_close"};

void mark_task_builtins(const BuiltinTable& table) {
  for (Builtin* builtin : table.all()) {
    if (std::ranges::count(kTaskListings, builtin->name) > 0) {
      builtin->changes_nothing();
    } else if (std::ranges::count(kTaskCleaners, builtin->name) > 0) {
      builtin->frees_memory();
    }
  }
}

}  // namespace

// function_info() and the reference page list the builtins in this order.
void add_vm_builtins(BuiltinTable& table, const BuiltinNeeds& needs) {
  add_control_builtins(table);
  add_value_builtins(table, needs.clock, needs.random);
  add_object_builtins(table, needs.clock, needs.log, &needs.players);
  add_task_builtins(table, needs.scheduler);
  mark_task_builtins(table);
  add_library_builtins(table, needs.random, needs.log);
  add_outside_builtins(table, needs.policy, needs.log);
}

}  // namespace mood
