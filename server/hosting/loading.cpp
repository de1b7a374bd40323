#include "server/hosting/loading.h"

#include <limits>
#include <string_view>

#include "db/store/store.h"
#include "db/world/properties.h"
#include "server/hosting/notes.h"
#include "vm/vm.h"

namespace mood {
namespace {

// Cores (the stock databases that worlds are built on) read the range of integers from $maxint and
// $minint. A world from a 32-bit server has smaller bounds there, so they are corrected.
void correct_integer_bound(World& world, std::string_view name, Int bound) {
  const Value* current = property_value(world, kSystemObject, name);
  if (current != nullptr && !(current->is(Type::Int) && current->as_int() == bound)) {
    set_property_value(world, *world.find(kSystemObject), world.symbols().intern(name), bound);
  }
}

}  // namespace

void load_stored_world(Store& store, World& world, Vm& vm) {
  Scheduler& scheduler = vm.scheduler();
  store.load(world, scheduler.task_sink());
  vm.load_options();
  store.attach(world, scheduler.task_source());
  if (const Value* note = store.note(kCompleteDumpNote); note != nullptr && note->is_true()) {
    store.set_note(kCompleteDumpNote, "");
  }
  correct_integer_bound(world, "maxint", std::numeric_limits<Int>::max());
  correct_integer_bound(world, "minint", -std::numeric_limits<Int>::max());
  scheduler.commit();
}

}  // namespace mood
