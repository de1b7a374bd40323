#include "vm/interpreter/in_place.h"

#include "vm/interpreter/property_cache.h"

namespace mood::interpreter {

Value* replaced_by(const RunState& run, const Instruction& instruction) {
  if ((instruction.flags & kFeedsProperty) == 0) {
    return &run.target(instruction.a);
  }
  const Instruction& store = (&instruction)[1];
  Object* object = run.world.find(run.source(store.b));
  if (object == nullptr) {
    return nullptr;
  }
  PropertyCache& cache = run.frame().routine->properties[static_cast<std::size_t>(store.a)];
  return overwritable_value(run.world, cached_slot(cache, *object), run.frame().programmer);
}

}  // namespace mood::interpreter
