// Puts together all that runs one world's code. Nothing holds a pointer to it.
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

// The world, the clock, the randomness and the log outlive the vm.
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

  // Introduces whoever holds the connections. Each is null for nobody, as it is at first.
  void attach(Audience* audience, PlayerWatcher* players);
  // Reads $server_options' limits and protection flags, once every builtin has been added.
  void load_options();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mood
