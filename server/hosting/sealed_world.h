// Hosts a world that is only in memory, and cannot reach outside it.
#pragma once

#include "server/hosting/hosted_world.h"
#include "vm/platform/clocks.h"
#include "vm/platform/randomness.h"

namespace mood {

// Settings that forbid files, exec() and outbound connections. With no threads, the pool's jobs
// finish in a repeatable order.
Settings sealed_settings();

// It has no store, no network and no loop. Its clock moves only when its owner moves it.
class SealedWorld final : public ProcessControl {
 public:
  // The world and the log must outlive it.
  SealedWorld(World& world, Log& log, Microseconds date = VirtualClock::kDefaultStart)
      : clock_(date), hosted_(world, sealed_settings(), {clock_, random_, log, *this, gate_}) {}

  VirtualClock& clock() { return clock_; }
  Vm& vm() { return hosted_.vm(); }

  // There is no server to stop, and no file to copy.
  void request_shutdown(std::string /*reason*/) override {}
  void request_panic(std::string /*reason*/) override {}
  void request_checkpoint(ObjId /*player*/) override {}
  std::optional<Int> disk_size() const override { return std::nullopt; }

 private:
  VirtualClock clock_;
  SystemRandom random_;
  CommitGate gate_;
  HostedWorld hosted_;
};

}  // namespace mood
