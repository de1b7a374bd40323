#include "vm/interpreter/in_place.h"

#include "db/journal/journal.h"
#include "vm/interpreter/property_cache.h"

namespace mood::interpreter {

namespace {

// The slot that the next instruction stores into. Call it only if this one has kFeedsProperty.
SlotPlace slot_fed_by(const RunState& run, const Instruction& instruction) {
  const Instruction& store = (&instruction)[1];
  Object* object = run.world.find(run.source(store.b));
  if (object == nullptr) {
    return {};
  }
  Routine& routine = *run.frame().routine;
  const auto site = static_cast<std::size_t>(store.a);
  PropertyCache& cache = routine.properties[site];
  if (!cache.resolved &&
      !resolve_symbol(run.world, cache, run.source(routine.program.property_sites[site]))) {
    return {};
  }
  return {object, cached_slot(cache, *object)};
}

}  // namespace

Value* replaced_by(const RunState& run, const Instruction& instruction) {
  if ((instruction.flags & kFeedsProperty) == 0) {
    return &run.target(instruction.a);
  }
  return overwritable_value(run.world, slot_fed_by(run, instruction).slot, run.frame().programmer);
}

SlotPlace unsaved_slot_replaced_by(const RunState& run, const Instruction& instruction,
                                   const Value& subject) {
  if ((instruction.flags & kFeedsProperty) == 0 || !run.world.journal().prefers_parts_of(subject)) {
    return {};
  }
  const SlotPlace place = slot_fed_by(run, instruction);
  const bool is_editable = place.slot != nullptr && !place.slot->journaled &&
                           place.slot->value.shares(subject) &&
                           may_write(run.world, *place.slot, run.frame().programmer);
  return is_editable ? place : SlotPlace();
}

Value* save_end_of_property(const RunState& run, const Instruction& instruction,
                            const Value& subject) {
  const auto [object, slot] = unsaved_slot_replaced_by(run, instruction, subject);
  if (slot == nullptr) {
    return nullptr;
  }
  run.world.journal().save_part(*object, *slot, {subject, places_in(subject), 0});
  return &slot->value;
}

}  // namespace mood::interpreter
