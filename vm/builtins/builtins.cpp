#include "vm/builtins/builtins.h"

#include "vm/builtins/control/control.h"
#include "vm/builtins/libraries/libraries.h"
#include "vm/builtins/objects/objects.h"
#include "vm/builtins/outside/outside.h"
#include "vm/builtins/tasks/tasks.h"
#include "vm/builtins/values/values.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

// function_info() and the reference page list the builtins in this order.
void add_vm_builtins(BuiltinTable& table, const BuiltinNeeds& needs) {
  add_control_builtins(table);
  add_value_builtins(table, needs.clock, needs.random);
  add_object_builtins(table, needs.clock, needs.log, &needs.players);
  add_task_builtins(table, needs.scheduler);
  add_library_builtins(table, needs.random, needs.log);
  add_outside_builtins(table, needs.policy, needs.log);
}

}  // namespace mood
