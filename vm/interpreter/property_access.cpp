#include "vm/interpreter/property_access.h"

#include "db/diagnostics/log.h"
#include "db/journal/journal.h"
#include "db/value/print.h"
#include "db/world/waifs.h"
#include "vm/interpreter/property_cache.h"
#include "vm/interpreter/unwinding.h"
#include "vm/runtime/traceback.h"

namespace mood::interpreter {
namespace {

void log_wizard_change(Log& log, const Fiber& fiber, const Object& object) {
  const bool losing = object.has(kWizardFlag);
  log.warning(std::string(losing ? "DE" : "") + "WIZARDED: " + to_literal(object.id) +
              " by programmer " + to_literal(fiber.top().programmer));
  const Value lines = traceback_lines(fiber, losing ? "Wizard bit unset." : "Wizard bit set.");
  for (const Value& line : lines.as_list()) {
    log.info(line.view());
  }
}

Flow fail_access(RunState& run, Error error, const Value& holder, const Value& name) {
  if (error == Error::PropNf) {
    return fail(run, Fault::missing(error, name, &holder));
  }
  const bool has_properties = holder.is_object() || holder.is(Type::Waif);
  if (has_properties && name.is(Type::Str)) {
    return fail(run, error);
  }
  const Type got = name.is(Type::Str) ? holder.type() : name.type();
  return fail(run, Fault::mismatch(got, {got == Type::Str ? Type::Obj : Type::Str}));
}

Error read_property(const RunState& run, Object& object, PropertyCache& cache, Value& value) {
  const ObjId programmer = run.frame().programmer;
  if (is_builtin_property(cache.symbol)) {
    if (run.limits.protects(cache.symbol) && !run.world.is_wizard(programmer)) {
      return Error::Perm;
    }
    value = builtin_property(object, cache.symbol);
    return Error::None;
  }
  const Slot* slot = cached_slot(cache, object);
  if ((slot == nullptr || slot->value.is(Type::Clear)) && cache.stamp != object.shape->stamp) {
    const InheritedProperty inherited = inherited_property(run.world, object, cache.symbol);
    if (inherited.value == nullptr) {
      return Error::PropNf;
    }
    cache.inherited = inherited;
    cache.stamp = object.shape->stamp;
  }
  const Value* found = cached_read(run.world, cache, object, programmer);
  if (found == nullptr) {
    return Error::Perm;
  }
  value = *found;
  return Error::None;
}

Error write_builtin_property(RunState& run, Object& object, Symbol symbol, const Value& value) {
  const ObjId programmer = run.frame().programmer;
  const bool is_wizard = run.world.is_wizard(programmer);
  bool owner_may = !run.limits.protects(symbol) && object.owner == programmer;
  switch (symbol) {
    case Symbol::Name:
      if (!value.is(Type::Str)) {
        return Error::Type;
      }
      owner_may = owner_may && !object.has(kPlayerFlag);
      break;
    case Symbol::Owner:
      if (!value.is(Type::Obj)) {
        return Error::Type;
      }
      owner_may = false;
      break;
    case Symbol::Programmer:
    case Symbol::Wizard:
      if (is_wizard && object.anon != nullptr) {
        return Error::InvArg;
      }
      owner_may = false;
      break;
    case Symbol::Location:
    case Symbol::LastMove:
    case Symbol::Contents:
      return Error::Perm;
    default:
      break;
  }
  if (!is_wizard && !owner_may) {
    return Error::Perm;
  }
  if (symbol == Symbol::Wizard && value.is_true() != object.has(kWizardFlag)) {
    log_wizard_change(run.log, *run.fiber, object);
  }
  set_builtin_property(run.world, object, symbol, value);
  return Error::None;
}

Error write_property(RunState& run, Object& object, Symbol symbol, const Value& value) {
  if (is_builtin_property(symbol)) {
    return write_builtin_property(run, object, symbol, value);
  }
  const std::optional<Property> property = find_property(run.world, object, symbol);
  if (!property) {
    return Error::PropNf;
  }
  if (!allows(run.world, *property, run.frame().programmer, kPropertyWrite)) {
    return Error::Perm;
  }
  set_property_value(run.world, object, symbol, value);
  return Error::None;
}

std::vector<Value> keys_of(const RunState& run, const StorePlan& plan) {
  std::vector<Value> keys;
  keys.reserve(plan.levels.size());
  for (const StorePlan::Level& level : plan.levels) {
    keys.push_back(run.source(level.key));
  }
  return keys;
}

// A string's character is one byte here: see fits_in_place() in indexing.cpp.
FormerPart former_part(const RunState& run, const StorePlan& plan, const Value& whole) {
  if (whole.is(Type::Str)) {
    return {whole, static_cast<std::size_t>(run.source(plan.levels[0].key).as_int()) - 1, 1};
  }
  return {whole, keys_of(run, plan), run.text};
}

}  // namespace

Flow get_property(RunState& run, const Instruction& instruction) {
  Routine& routine = *run.frame().routine;
  const bool has_site = instruction.op == Op::GetProperty;
  const auto site = static_cast<std::size_t>(instruction.c);
  const Value& holder = run.source(instruction.b);
  const Value& name = run.source(has_site ? routine.program.property_sites[site] : instruction.c);
  Value value;
  Error error = Error::InvInd;
  if (!name.is(Type::Str)) {
    error = Error::Type;
  } else if (Object* object = run.world.find(holder)) {
    PropertyCache once;
    PropertyCache& cache = has_site ? routine.properties[site] : once;
    error = resolve_symbol(run.world, cache, name) ? read_property(run, *object, cache, value)
                                                   : Error::PropNf;
  } else if (holder.is(Type::Waif)) {
    error = get_waif_property(run.world, holder.as_waif(), name.as_str(), run.frame().programmer,
                              value);
  }
  return error == Error::None ? run.produce(instruction, std::move(value))
                              : fail_access(run, error, holder, name);
}

Flow set_property(RunState& run, const Instruction& instruction) {
  Routine& routine = *run.frame().routine;
  const bool has_site = instruction.op == Op::SetProperty;
  const auto site = static_cast<std::size_t>(instruction.a);
  const Value& holder = run.source(instruction.b);
  const Value name = has_site ? run.source(routine.program.property_sites[site])
                              : run.take(instruction.a, (instruction.flags & kUsesUpName) != 0);
  const Value& value = run.source(instruction.c);
  Error error = Error::InvInd;
  if (!name.is(Type::Str)) {
    error = Error::Type;
  } else if (Object* object = run.world.find(holder)) {
    PropertyCache once;
    PropertyCache& cache = has_site ? routine.properties[site] : once;
    error = resolve_symbol(run.world, cache, name)
                ? write_property(run, *object, cache.symbol, value)
                : Error::PropNf;
  } else if (holder.is(Type::Waif)) {
    run.meter.note_weight(value.weight());
    error = set_waif_property(run.world, holder.as_waif(), name.as_str(), run.frame().programmer,
                              value);
  }
  if (error != Error::None) {
    return fail_access(run, error, holder, name);
  }
  run.use_up(instruction);
  return Flow::Next;
}

Value* property_to_edit(const RunState& run, const StorePlan& plan) {
  const Value& holder = run.source(plan.object);
  const Value& name = run.source(plan.name);
  const Value& whole = run.source(plan.levels[0].container);
  if (holder.is(Type::Waif) && name.is(Type::Str) && !whole.is(Type::Str)) {
    return waif_property_to_edit(run.world, holder.as_waif(), name.as_str(), run.frame().programmer,
                                 whole, keys_of(run, plan), run.source(plan.value));
  }
  Object* object = run.world.find(holder);
  PropertyCache once;
  if (object == nullptr || !name.is(Type::Str) || !resolve_symbol(run.world, once, name)) {
    return nullptr;
  }
  Slot* slot = object->own_slot(once.slot_name);
  if (slot == nullptr || !slot->value.shares(whole) ||
      !may_write(run.world, *slot, run.frame().programmer)) {
    return nullptr;
  }
  if (!slot->journaled) {
    if (!run.world.journal().prefers_parts_of(whole)) {
      return nullptr;
    }
    run.world.journal().save_part(*object, *slot, former_part(run, plan, whole));
  }
  return &slot->value;
}

}  // namespace mood::interpreter
