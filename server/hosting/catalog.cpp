#include "server/hosting/catalog.h"

#include "db/loading/whole_world.h"
#include "server/hosting/hosted_world.h"
#include "vm/platform/clocks.h"
#include "vm/platform/randomness.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

// A hosted world in which no task runs, so its ProcessControl functions are never called.
struct Catalog::IdleWorld final : ProcessControl {
  IdleWorld(Log& log, World* world)
      : hosted(world != nullptr ? *world : empty, {}, {clock, random, log, *this, gate}) {}

  void request_shutdown(std::string /*reason*/) override {}
  void request_panic(std::string /*reason*/) override {}
  void request_checkpoint(ObjId /*player*/) override {}
  std::optional<Int> disk_size() const override { return std::nullopt; }

  VirtualClock clock;
  SeededRandom random{0};
  CommitGate gate;
  World empty;
  HostedWorld hosted;
};

Catalog::Catalog(Log& log, World* world) : idle_(std::make_unique<IdleWorld>(log, world)) {}

Catalog::~Catalog() = default;

const BuiltinTable& Catalog::builtins() const {
  return idle_->hosted.vm().builtins();
}

std::function<bool(std::string_view)> Catalog::name_test() const {
  return [&table = builtins()](std::string_view name) { return table.find(name) != nullptr; };
}

void Catalog::try_tasks(const WholeWorld& whole) {
  idle_->hosted.vm().scheduler().restore(whole.tasks, whole.records);
}

}  // namespace mood
