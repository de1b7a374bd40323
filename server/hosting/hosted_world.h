// One world with every builtin: the vm, the sessions, and what concerns the process.
#pragma once

#include "config/settings.h"
#include "server/builtins/process_builtins.h"
#include "server/control/workers.h"
#include "server/session/sessions.h"
#include "vm/vm.h"

namespace mood {

// What an engine is set among. All of it outlives the engine.
struct HostingContext {
  const Clock& clock;
  Random& random;
  Log& log;
  ProcessControl& process;
  CommitGate& gate;
  net::Network* network = nullptr;
  std::function<void()> wake_up;  // See PoolSettings.
};

class HostedWorld {
 public:
  HostedWorld(World& world, const Settings& settings, const HostingContext& context);

  Vm& vm() { return vm_; }
  Sessions& sessions() { return sessions_; }
  control::Workers& workers() { return workers_; }

  // Takes those that may change while the world runs.
  void apply(const Settings& settings);

 private:
  Vm vm_;
  Sessions sessions_;
  control::Workers workers_{vm_.scheduler()};
};

}  // namespace mood
