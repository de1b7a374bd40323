// Assembles what runs one world: the Vm, the players' sessions, the workers and every builtin.
//
// The Vm knows nothing of connections or of the process. A HostedWorld adds the Sessions, and the
// builtins for connections, the process and workers. It has no store and no loop, and its owner
// supplies the clock and any network. So the same class serves the real server (Daemon), `mood
// test` (transcripts::VirtualServer) and a world with no store at all (sealed_world.h). The
// *catalog* (catalog.h) is one of those in which no task ever runs, for commands that only need to
// know what builtins there are.
//
// The other files join a hosted world to its store. loading.h loads the world and its tasks, and
// connection_record.h keeps the store's list of open connections. A *note* is a small named value
// that the server keeps in the store beside the world, such as where the world was imported from.
// notes.h lists their names.
#pragma once

#include <memory>

#include "config/settings.h"
#include "server/builtins/process_builtins.h"
#include "server/control/workers.h"
#include "server/session/sessions.h"
#include "vm/vm.h"

namespace mood {

class ReadingTurns;
class Store;

// What a HostedWorld needs from its owner. Everything referred to must outlive the HostedWorld.
struct HostingContext {
  const Clock& clock;
  Random& random;
  Log& log;
  ProcessControl& process;
  CommitGate& gate;
  net::Network* network = nullptr;
  std::function<void()> wake_up;  // See PoolSettings::wake_up.
  Store* store = nullptr;         // Without one, the world has no past.
};

class HostedWorld {
 public:
  HostedWorld(World& world, const Settings& settings, const HostingContext& context);

  Vm& vm() { return vm_; }
  Sessions& sessions() { return sessions_; }
  control::Workers& workers() { return workers_; }

  // Adopts the settings that may change while the world runs: its policy and its limits.
  void apply(const Settings& settings);

 private:
  std::shared_ptr<ReadingTurns> readings_;
  Vm vm_;
  Sessions sessions_;
  control::Workers workers_{vm_.scheduler()};
};

}  // namespace mood
