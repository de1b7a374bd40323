#include "vm/vm.h"

#include "vm/builtins/builtins.h"
#include "vm/builtins/control/control.h"
#include "vm/builtins/objects/objects.h"
#include "vm/holdings/holders_builtin.h"
#include "vm/holdings/surveyor.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

// Forwards to the PlayerWatcher that attach() sets. The builtins need a watcher when they are
// added, which is before the holder of the connections exists.
struct PlayerRelay final : PlayerWatcher {
  void player_demoted(ObjId player) override {
    if (watcher != nullptr) {
      watcher->player_demoted(player);
    }
  }
  void player_recycled(ObjId player) override {
    if (watcher != nullptr) {
      watcher->player_recycled(player);
    }
  }

  PlayerWatcher* watcher = nullptr;
};

}  // namespace

// The scheduler is declared after the builtins so that it is destroyed first: the jobs in its
// thread pool may still be using the builtins' state.
struct Vm::Parts {
  Parts(World& world, const Clock& clock, Random& random, Log& log, Policy allowed,
        PoolSettings pool)
      : policy(std::move(allowed)),
        options(world),
        builtins(world.dialect()),
        scheduler({world, options, builtins, interpreter, clock, random, log}, std::move(pool)),
        interpreter(world, options, builtins, clock, log, scheduler.host()),
        surveyor(scheduler, clock) {}

  Policy policy;
  PlayerRelay players;
  ServerOptions options;
  BuiltinTable builtins;
  Scheduler scheduler;
  Interpreter interpreter;
  holdings::Surveyor surveyor;
};

Vm::Vm(World& world, const Clock& clock, Random& random, Log& log, Policy policy, PoolSettings pool)
    : parts_(
          std::make_unique<Parts>(world, clock, random, log, std::move(policy), std::move(pool))) {
  add_vm_builtins(parts_->builtins,
                  {parts_->scheduler, parts_->players, parts_->policy, clock, random, log});
  holdings::add_holders_builtin(parts_->builtins, parts_->scheduler, parts_->surveyor);
}

Vm::~Vm() = default;

Policy& Vm::policy() {
  return parts_->policy;
}

ServerOptions& Vm::options() {
  return parts_->options;
}

BuiltinTable& Vm::builtins() {
  return parts_->builtins;
}

Interpreter& Vm::interpreter() {
  return parts_->interpreter;
}

Scheduler& Vm::scheduler() {
  return parts_->scheduler;
}

holdings::Surveyor& Vm::surveyor() {
  return parts_->surveyor;
}

void Vm::attach(Audience* audience, PlayerWatcher* players) {
  parts_->scheduler.set_audience(audience);
  parts_->players.watcher = players;
}

void Vm::load_options() {
  load_server_options(parts_->options, parts_->builtins);
}

}  // namespace mood
