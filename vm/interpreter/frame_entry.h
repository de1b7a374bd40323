// Enters a verb. This is inline because the dispatch loop does it on every call.
#pragma once

#include <bit>
#include <new>

#include "db/value/list.h"
#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

inline std::size_t weight_of(std::span<const Value> items) {
  std::size_t weight = 0;
  for (const Value& item : items) {
    weight += item.weight();
  }
  return weight;
}

// Pushes a frame, and gives its variables their first values.
[[gnu::always_inline]] inline Frame& enter_frame(Fiber& fiber, Routine& routine, Callee&& callee,
                                                 ObjId programmer, ObjId player, Value&& args) {
  const Program& program = routine.program;
  Value* const registers = fiber.reserve(program.register_count);
  const Object* const definer = callee.found.definer;
  Frame& entered = fiber.push(Ref<Routine>(&routine), std::move(callee.self),
                              definer != nullptr && definer->anon != nullptr
                                  ? Value(*definer->anon)
                                  : Value(definer != nullptr ? definer->id : kNothing),
                              std::move(callee.name), callee.receiver, player, programmer);
  entered.pc = program.code.data();

  // Fresh registers hold no block, so they are simply overwritten. `args` comes first, then the
  // other predefined variables that the program names, then the program's own variables.
  new (registers) Value(std::move(args));
  Value* next = registers + 1;
  std::uint32_t named = program.named_predefined & ~bit(Predefined::Args);
  if ((named & (bit(Predefined::Player) - 1)) == 0) [[likely]] {
    if ((named & bit(Predefined::Player)) != 0) {
      new (next++) Value(player);
    }
    if ((named & bit(Predefined::This)) != 0) {
      new (next++) Value(entered.self);
    }
    named &= ~(bit(Predefined::Player) | bit(Predefined::This));
  }
  for (; named != 0; named &= named - 1) {
    const auto variable = static_cast<Predefined>(std::countr_zero(named));
    new (next++) Value(initial_value(fiber, fiber.depth() - 1, variable));
  }
  for (const Value* const end = registers + program.variable_count(); next != end; ++next) {
    new (next) Value(Value::none());
  }
  return entered;
}

[[gnu::always_inline]] inline Frame& enter_verb(const RunState& run, Callee&& callee,
                                                Value&& args) {
  const Frame& caller = run.frame();
  const Program& program = caller.routine->program;
  ObjId player = caller.player;
  // If a verb with a wizard's permissions assigns to `player`, the verbs that it calls inherit
  // that.
  if ((program.assigned_predefined & bit(Predefined::Player)) != 0) [[unlikely]] {
    const Value& changed = operand_at(caller, program.register_of(Predefined::Player));
    if (changed.is(Type::Obj) && run.world.is_wizard(caller.programmer)) {
      player = changed.as_obj();
    }
  }
  const Verb& verb = *callee.found.verb;
  return enter_frame(*run.fiber, routine_of(verb, run.text, run.builtins), std::move(callee),
                     verb.owner, player, std::move(args));
}

// Whether a call's arguments make a list that is within the size limit. They may make no list at
// all: in a verb without the `d` flag, a failed `@` splice leaves an error in the list's place.
[[gnu::always_inline]] inline bool has_sound_arguments(const RunState& run, const CallSite& site) {
  if (site.count <= 1) {
    return true;
  }
  const Value& first = run.target(site.first);
  if (site.count == CallSite::kSpliced) {
    return first.is(Type::List);
  }
  return weight_of({&first, site.count}) + run.empty_list.weight() <= run.limits.max_list_weight;
}

// Moves a call's arguments out of their registers, into the list that becomes the verb's `args`.
[[gnu::always_inline]] inline Value gather_arguments(const RunState& run, const CallSite& site) {
  if (site.count == 0) {
    return run.empty_list;
  }
  Value& first = run.target(site.first);
  return site.count == CallSite::kSpliced ? std::move(first) : list_taking({&first, site.count});
}

}  // namespace mood::interpreter
