// Assembles all that runs one world's code: the Interpreter, the Scheduler and the builtins.
//
// The folders of vm/ form a stack, in which a folder includes only those listed below it:
//
//   holdings/     the survey of who holds the world's memory
//   builtins/     the functions that MOO code can call
//   tasks/        the scheduler: which task runs next, what the rest wait for, and their storage
//   interpreter/  runs one task's bytecode until the task ends or waits
//   runtime/      what all those above share: frames, compiled code, a builtin's view of a call
//   platform/     the clock, randomness, and the operator's policy
//
// classic/ stands beside the stack and includes none of it. It converts stored tasks to and from
// the form that they have in a textdump. live_dump.h joins it to the scheduler.
//
// None of these parts holds a pointer to the Vm: each is given only the parts that it needs. To set
// one up:
//
//   Vm vm(world, clock, random, log, policy);
//   ...add more builtins, and attach() the connections...
//   vm.load_options();
//   vm.scheduler().restore(tasks, records);
#pragma once

#include <memory>

#include "vm/platform/policy.h"
#include "vm/tasks/scheduler.h"

namespace mood {

class PlayerWatcher;

namespace holdings {
class Surveyor;
}  // namespace holdings

// The world, the clock, the randomness and the log must outlive the Vm.
class Vm {
 public:
  Vm(World& world, const Clock& clock, Random& random, Log& log, Policy policy = {},
     PoolSettings pool = {});
  ~Vm();

  Policy& policy();  // A change takes effect at once.
  ServerOptions& options();
  BuiltinTable& builtins();
  Interpreter& interpreter();
  Scheduler& scheduler();
  holdings::Surveyor& surveyor();

  // Connects the Vm to whatever holds the players' connections. Either pointer may be null, as both
  // are at first, and then nobody is told.
  void attach(Audience* audience, PlayerWatcher* players);
  // Reads $server_options' limits and protection flags. Call it after adding every builtin.
  void load_options();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mood
