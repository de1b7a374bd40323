#include "server/hosting/catalog.h"

#include "db/loading/whole_world.h"
#include "server/hosting/sealed_world.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

struct Catalog::IdleWorld {
  IdleWorld(Log& log, World* world) : hosted(world != nullptr ? *world : empty, log) {}

  World empty;
  SealedWorld hosted;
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
