// The builtin memory_holders(), which tells a wizard who holds the world's memory.
#pragma once

namespace mood {
class BuiltinTable;
class Scheduler;
}  // namespace mood

namespace mood::holdings {

class Surveyor;

void add_holders_builtin(BuiltinTable& table, Scheduler& scheduler, Surveyor& surveyor);
// The Surveyor that the builtin was given, for code that has a Vm's scheduler but not the Vm.
Surveyor& surveyor_of(Scheduler& scheduler);

}  // namespace mood::holdings
