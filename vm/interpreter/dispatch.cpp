// The dispatch loop, which holds fast paths only.
//
// Its invariants:
// - `pc` is the instruction that is running, and its ticks have been subtracted from `ticks`.
// - `frame`, `registers` and `constants` belong to the top frame. Any slow path may move them.
// - A temporary that no later instruction reads holds no block. So a value that only one variable
//   holds is unshared, and can be edited in place.
// - A source operand has a value: the compiler checks each variable that may not have one.
// - No object with a destructor is alive at a jump, since a computed goto would not run it.
#include "vm/interpreter/dispatch.h"

#include <cmath>

#include "db/diagnostics/invariant.h"
#include "db/value/str.h"
#include "vm/interpreter/builtin_calls.h"
#include "vm/interpreter/collections.h"
#include "vm/interpreter/fast_paths.h"
#include "vm/interpreter/frame_entry.h"
#include "vm/interpreter/indexing.h"
#include "vm/interpreter/integers.h"
#include "vm/interpreter/operators.h"
#include "vm/interpreter/property_access.h"
#include "vm/interpreter/property_cache.h"
#include "vm/interpreter/run.h"
#include "vm/interpreter/unwinding.h"
#include "vm/interpreter/verb_calls.h"

namespace mood::interpreter {

// clang-format off
#define REGISTER(field) register_at(registers, pc->field)
#define SOURCE(field) register_at(pc->field < 0 ? constants : registers, pc->field)

#define DISPATCH()                                     \
  do {                                                 \
    ticks -= pc->ticks;                                \
    if (ticks <= 0) [[unlikely]] {                     \
      goto end_of_batch;                               \
    }                                                  \
    goto* kHandlers[static_cast<std::size_t>(pc->op)]; \
  } while (false)

#define NEXT()  \
  do {          \
    ++pc;       \
    DISPATCH(); \
  } while (false)

#define JUMP()                                                                            \
  do {                                                                                    \
    pc = reinterpret_cast<const Instruction*>(reinterpret_cast<const char*>(pc) + pc->a); \
    DISPATCH();                                                                           \
  } while (false)

#define JUMP_IF(condition)                    \
  do {                                        \
    if (condition) {                          \
      ticks -= pc->flags >> kTakenTicksShift; \
      JUMP();                                 \
    }                                         \
    NEXT();                                   \
  } while (false)

#define SLOW(path)                       \
  do {                                   \
    frame->pc = pc;                      \
    run.meter.batch = ticks;             \
    run.meter.note_slow_path();          \
    flow = (path);                       \
    ticks = run.meter.batch;             \
    if (flow == Flow::Next) [[likely]] { \
      NEXT();                            \
    }                                    \
    goto after_slow_path;                \
  } while (false)

#define SWITCH_TO(next_frame)                                      \
  do {                                                             \
    frame = (next_frame);                                          \
    pc = frame->pc;                                                \
    registers = frame->registers;                                  \
    constants = const_cast<Value*>(frame->routine->constants_end); \
  } while (false)

#define ARITHMETIC(Name, on_integers, op, slow_path)                \
  Name: {                                                           \
    const Value& left = SOURCE(b);                                  \
    const Value& right = SOURCE(c);                                 \
    if (both_integers(left, right)) [[likely]] {                    \
      put(REGISTER(a), on_integers(left.as_int(), right.as_int())); \
      NEXT();                                                       \
    }                                                               \
    if (both_floats(left, right)) {                                 \
      const double real = left.as_float() op right.as_float();      \
      if (std::isfinite(real)) [[likely]] {                         \
        put(REGISTER(a), real);                                     \
        NEXT();                                                     \
      }                                                             \
    }                                                               \
    SLOW(slow_path(run, *pc));                                      \
  }

#define WITH_INTEGER(Name, on_integers, slow_path)              \
  Name: {                                                       \
    const Value& left = REGISTER(b);                            \
    if (left.is(Type::Int)) [[likely]] {                        \
      put(REGISTER(a), on_integers(left.as_int(), Int{pc->c})); \
      NEXT();                                                   \
    }                                                           \
    SLOW(slow_path(run, *pc));                                  \
  }

#define ON_INTEGERS(Name, op, slow_path)                      \
  Name: {                                                     \
    const Value& left = SOURCE(b);                            \
    const Value& right = SOURCE(c);                           \
    if (both_integers(left, right)) [[likely]] {              \
      put(REGISTER(a), Int{left.as_int() op right.as_int()}); \
      NEXT();                                                 \
    }                                                         \
    SLOW(slow_path(run, *pc));                                \
  }

#define JUMP_ON_ORDER(Name, op)                     \
  Name: {                                           \
    const Value& left = SOURCE(b);                  \
    const Value& right = SOURCE(c);                 \
    if (both_integers(left, right)) [[likely]] {    \
      JUMP_IF(left.as_int() op right.as_int());     \
    }                                               \
    if (both_floats(left, right)) {                 \
      JUMP_IF(left.as_float() op right.as_float()); \
    }                                               \
    SLOW(compare(run, *pc));                        \
  }

#define JUMP_ON_INTEGER(Name, op)               \
  Name: {                                       \
    if (REGISTER(b).is(Type::Int)) [[likely]] { \
      JUMP_IF(REGISTER(b).as_int() op pc->c);   \
    }                                           \
    SLOW(compare(run, *pc));                    \
  }

#define ON_EQUALITY(Name, wanted)                                   \
  Name: {                                                           \
    const Sameness same = sameness(SOURCE(b), SOURCE(c), run.text); \
    if (same == Sameness::Unknown) {                                \
      SLOW(compare(run, *pc));                                      \
    }                                                               \
    USE_UP_B();                                                     \
    USE_UP_C();                                                     \
    put(REGISTER(a), Int{same == (wanted)});                        \
    NEXT();                                                         \
  }                                                                 \
  Jump##Name: {                                                     \
    const Sameness same = sameness(SOURCE(b), SOURCE(c), run.text); \
    if (same == Sameness::Unknown) {                                \
      SLOW(compare(run, *pc));                                      \
    }                                                               \
    USE_UP_B();                                                     \
    USE_UP_C();                                                     \
    JUMP_IF(same == (wanted));                                      \
  }

#define USE_UP_C()                     \
  do {                                 \
    if ((pc->flags & kUsesUpC) != 0) { \
      REGISTER(c).drop();              \
    }                                  \
  } while (false)

#define USE_UP_B()                     \
  do {                                 \
    if ((pc->flags & kUsesUpB) != 0) { \
      REGISTER(b).drop();              \
    }                                  \
  } while (false)
// clang-format on

// It starts on a cache line, so that its speed does not depend on what is linked before it.
[[gnu::aligned(64)]] void dispatch(RunState& run) {
#define MOOD_HANDLER_ADDRESS(name, ...) &&name,
  static const void* const kHandlers[] = {MOOD_OPCODES(MOOD_HANDLER_ADDRESS)};
#undef MOOD_HANDLER_ADDRESS

  Frame* frame = nullptr;
  const Instruction* pc = nullptr;
  Value* registers = nullptr;
  Value* constants = nullptr;
  Int ticks = run.meter.batch;
  Flow flow = Flow::Reload;

after_slow_path:
  if (flow == Flow::Stop) {
    return;
  }
  SWITCH_TO(&run.fiber->top());
  DISPATCH();

end_of_batch:
  frame->pc = pc;
  run.meter.batch = ticks;
  if (start_next_batch(run, *pc) == Flow::Stop) {
    return;
  }
  ticks = run.meter.batch;
  goto* kHandlers[static_cast<std::size_t>(pc->op)];

Nop:
  NEXT();

Move:
  if ((pc->flags & kUsesUpB) != 0) {
    REGISTER(a) = std::move(REGISTER(b));
  } else {
    REGISTER(a) = SOURCE(b);
  }
  NEXT();

LoadVariable:
  if (REGISTER(b).is(Type::None)) [[unlikely]] {
    SLOW(fail_unset_variable(run, *pc));
  }
  REGISTER(a) = REGISTER(b);
  NEXT();

CheckVariable:
  if (REGISTER(b).is(Type::None)) [[unlikely]] {
    SLOW(fail_unset_variable(run, *pc));
  }
  NEXT();

Drop:
  for (Value& value : std::span(&REGISTER(b), static_cast<std::size_t>(pc->c))) {
    value.drop();
  }
  NEXT();

  ARITHMETIC(Add, wrapping_add, +, add)
  ARITHMETIC(Subtract, wrapping_subtract, -, arithmetic)
  ARITHMETIC(Multiply, wrapping_multiply, *, arithmetic)

Divide: {
  const Value& left = SOURCE(b);
  const Value& right = SOURCE(c);
  if (both_integers(left, right) && right.as_int() > 0) [[likely]] {
    put(REGISTER(a), left.as_int() / right.as_int());
    NEXT();
  }
  if (both_floats(left, right) && right.as_float() != 0.0) {
    const double real = left.as_float() / right.as_float();
    if (std::isfinite(real)) [[likely]] {
      put(REGISTER(a), real);
      NEXT();
    }
  }
  SLOW(arithmetic(run, *pc));
}

Modulo:
  if (both_integers(SOURCE(b), SOURCE(c)) && SOURCE(c).as_int() > 0) [[likely]] {
    put(REGISTER(a), positive_modulo(SOURCE(b).as_int(), SOURCE(c).as_int()));
    NEXT();
  }
  SLOW(arithmetic(run, *pc));

Power:
  SLOW(power(run, *pc));

  ON_INTEGERS(BitOr, |, bitwise)
  ON_INTEGERS(BitAnd, &, bitwise)
  ON_INTEGERS(BitXor, ^, bitwise)

BitShl:
BitShr:
  SLOW(bitwise(run, *pc));

  ON_EQUALITY(Equal, Sameness::Same)
  ON_EQUALITY(NotEqual, Sameness::Different)
  ON_INTEGERS(Less, <, compare)
  ON_INTEGERS(LessEqual, <=, compare)
  ON_INTEGERS(Greater, >, compare)
  ON_INTEGERS(GreaterEqual, >=, compare)

In:
  SLOW(membership(run, *pc));

  WITH_INTEGER(AddInt, wrapping_add, add)
  WITH_INTEGER(SubtractInt, wrapping_subtract, arithmetic)
  WITH_INTEGER(MultiplyInt, wrapping_multiply, arithmetic)
  WITH_INTEGER(DivideInt, positive_divide, arithmetic)
  WITH_INTEGER(ModuloInt, positive_modulo, arithmetic)

Negate:
Complement:
  SLOW(unary(run, *pc));

Not: {
  const bool truth = SOURCE(b).is_true();
  USE_UP_B();
  put(REGISTER(a), Int{!truth});
  NEXT();
}

Jump:
  JUMP();

JumpIf: {
  const bool truth = SOURCE(b).is_true();
  USE_UP_B();
  JUMP_IF(truth);
}

JumpUnless: {
  const bool truth = SOURCE(b).is_true();
  USE_UP_B();
  JUMP_IF(!truth);
}

  JUMP_ON_ORDER(JumpLess, <)
  JUMP_ON_ORDER(JumpAtMost, <=)
  JUMP_ON_ORDER(JumpGreater, >)
  JUMP_ON_ORDER(JumpAtLeast, >=)
  JUMP_ON_INTEGER(JumpEqualInt, ==)
  JUMP_ON_INTEGER(JumpNotEqualInt, !=)
  JUMP_ON_INTEGER(JumpLessInt, <)
  JUMP_ON_INTEGER(JumpAtMostInt, <=)
  JUMP_ON_INTEGER(JumpGreaterInt, >)
  JUMP_ON_INTEGER(JumpAtLeastInt, >=)

ForRange: {
  Value* const range = &REGISTER(b);
  const Int next = range[0].as_int();
  if (!both_integers(range[0], range[1])) [[unlikely]] {
    SLOW(for_range(run, *pc));
  }
  if (next < range[1].as_int()) [[likely]] {
    new (range) Value(next + 1);
    put(REGISTER(c), next);
    JUMP();
  }
  if (next > range[1].as_int()) {
    NEXT();
  }
  SLOW(for_range(run, *pc));
}

BeginEach:
  put(register_at(registers, pc->b + kEachPosition), Int{1});
  put(register_at(registers, pc->b + kEachOffset), Int{0});
  JUMP();

ForEachItem:
ForEach: {
  Value& position = register_at(registers, pc->b + kEachPosition);
  if (const Value* item = item_at(REGISTER(b), position)) [[likely]] {
    REGISTER(c) = *item;
    put(register_at(registers, pc->b + kEachKey), position.as_int());
    new (&position) Value(position.as_int() + 1);
    JUMP();
  }
  SLOW(for_each(run, *pc));
}

MakeList:
  SLOW(make_list(run, *pc));

BeginSplice:
  if (SOURCE(b).is(Type::List)) [[likely]] {
    goto Move;
  }
  SLOW(fail(run, Fault::mismatch(SOURCE(b).type(), {Type::List})));

Append:
  // In `x = {@x, v}`, if only x and the temporary hold the list, then dropping the temporary lets
  // the list be appended to in place.
  if (Value* const head = &REGISTER(b);
      pc->c == 1 && head->is(Type::List) && head->block().refs == 2 && REGISTER(a).shares(*head) &&
      pc->a != pc->b && head->weight() + head[1].weight() <= run.limits.safe_list_weight) {
    frame->pc = pc;
    head->drop();
    list_append(REGISTER(a), std::move(head[1]));
    NEXT();
  }
  SLOW(append_items(run, *pc));

Splice:
  SLOW(splice_list(run, *pc));

MapInsert:
  SLOW(map_insert(run, *pc));

Index:
  if (const Value* item = part_at(SOURCE(b), SOURCE(c), run.characters, run.text)) [[likely]] {
    REGISTER(a) = *item;
    if (pc->a != pc->b) {
      USE_UP_B();
    }
    if (pc->a != pc->c) {
      USE_UP_C();
    }
    NEXT();
  }
  SLOW(get_index(run, *pc));

IndexForStore:
  SLOW(index_for_store(run, *pc));

Range:
  SLOW(get_range(run, *pc));

First:
Last:
  SLOW(boundary(run, *pc));

SetIndex:
  // Replacing a scalar with another of the same type leaves the list's weight as it is, so an
  // unshared list's item can simply be overwritten, unless the list remembers how it was stored.
  if (const Value* item = item_at(REGISTER(a), SOURCE(b));
      item != nullptr && item->type() == SOURCE(c).type() && !item->is_counted() &&
      REGISTER(a).block().refs == 1 && !REGISTER(a).as_list().tree) {
    new (const_cast<Value*>(item)) Value(SOURCE(c));
    NEXT();
  }
  SLOW(set_index(run, *pc));

SetRange:
  SLOW(set_range(run, *pc));

StoreInPlace:
  SLOW(store_in_place(run, *pc));

Scatter: {
  const ScatterPlan& plan = frame->routine->program.scatters[static_cast<std::size_t>(pc->c)];
  const Value& list = SOURCE(b);
  if (!list.is(Type::List) || list.as_list().size() != plan.required ||
      plan.targets.size() != plan.required) {
    SLOW(scatter(run, *pc));
  }
  const Value* item = list.as_list().begin();
  for (const ScatterTarget& part : plan.targets) {
    register_at(registers, part.variable) = *item++;
  }
  NEXT();
}

GetProperty:
  if (Object* object = SOURCE(b).is(Type::Obj) ? run.world.find(SOURCE(b).as_obj()) : nullptr) {
    PropertyCache& cache = frame->routine->properties[static_cast<std::size_t>(pc->c)];
    if (const Value* value = cached_read(run.world, cache, *object, frame->programmer)) [[likely]] {
      REGISTER(a) = *value;
      NEXT();
    }
    if (cache.resolved && run.limits.protected_properties == 0) {
      if (cache.symbol == Symbol::Name) {
        REGISTER(a) = object->name;
        NEXT();
      }
      if (cache.symbol == Symbol::Location || cache.symbol == Symbol::Owner) {
        REGISTER(a) = cache.symbol == Symbol::Owner ? object->owner : object->location;
        NEXT();
      }
    }
  }
GetNamed:
  SLOW(get_property(run, *pc));

SetProperty:
  if (Object* object = SOURCE(b).is(Type::Obj) ? run.world.find(SOURCE(b).as_obj()) : nullptr) {
    PropertyCache& cache = frame->routine->properties[static_cast<std::size_t>(pc->a)];
    if (Value* value =
            overwritable_value(run.world, cached_slot(cache, *object), frame->programmer)) {
      if ((pc->flags & kUsesUpC) != 0) {
        *value = std::move(REGISTER(c));
      } else {
        *value = SOURCE(c);
      }
      NEXT();
    }
  }
SetNamed:
  SLOW(set_property(run, *pc));

CallVerb:
  if (Object* object = SOURCE(b).is(Type::Obj) ? run.world.find(SOURCE(b).as_obj()) : nullptr) {
    const VerbCache& cache = frame->routine->verbs[static_cast<std::size_t>(pc->c)];
    if (object->shape->stamp == cache.stamp && has_sound_arguments(run, cache.site) &&
        !run.is_too_deep()) [[likely]] {
      MOOD_ASSERT(is_still_true(run.world.objects(), run.text, *object,
                                register_at(constants, cache.site.name).as_str(), cache.found));
      frame->pc = pc;
      SWITCH_TO(&enter_verb(
          run, {cache.found, object->id, object->id, register_at(constants, cache.site.name)},
          gather_arguments(run, cache.site)));
      DISPATCH();
    }
  }
CallNamed:
  SLOW(call_verb(run, *pc));

CallBuiltin:
  SLOW(call_builtin(run, *pc));

Pass:
  SLOW(pass_to_parent(run, *pc));

#define IS_UNPROTECTED() \
  (!frame->routine->builtins[static_cast<std::size_t>(pc->c)].builtin->is_protected)

Length:
  if (const Value& value = SOURCE(b);
      (value.is(Type::List) || value.is(Type::Str)) && IS_UNPROTECTED()) {
    const std::size_t length =
        value.is(Type::List) ? value.as_list().size() : run.text.length(value.as_str());
    USE_UP_B();
    put(REGISTER(a), static_cast<Int>(length));
    NEXT();
  }
  SLOW(call_intrinsic(run, *pc));

TypeOf:
  if (IS_UNPROTECTED()) {
    const Int code = type_code(SOURCE(b).type());
    USE_UP_B();
    put(REGISTER(a), code);
    NEXT();
  }
  SLOW(call_intrinsic(run, *pc));

Valid:
  if (SOURCE(b).is(Type::Obj) && IS_UNPROTECTED()) {
    put(REGISTER(a), Int{run.world.find(SOURCE(b).as_obj()) != nullptr});
    NEXT();
  }
  SLOW(call_intrinsic(run, *pc));

Fork:
  SLOW(fork_task(run, *pc));

Return:
  if (frame == &run.fiber->root() || frame->continuation || frame->watched) [[unlikely]] {
    SLOW(return_from_frame(run, SOURCE(b)));
  }
  if (Value& result = register_at(frame[-1].registers, frame[-1].pc->a); pc->b < 0) {
    result = SOURCE(b);
  } else {
    result = std::move(REGISTER(b));
  }
  run.fiber->pop();
  SWITCH_TO(frame - 1);
  NEXT();

ReturnThrough:
  SLOW(return_through(run, SOURCE(b)));

ExitThrough:
  SLOW(exit_loop(run, pc->b, pc->c != 0));

EndFinally:
  SLOW(end_finally(run, *pc));

  ARITHMETIC(Add32, narrow_add, +, add)
  ARITHMETIC(Subtract32, narrow_subtract, -, arithmetic)
  ARITHMETIC(Multiply32, narrow_multiply, *, arithmetic)
  WITH_INTEGER(AddInt32, narrow_add, add)
  WITH_INTEGER(SubtractInt32, narrow_subtract, arithmetic)
  WITH_INTEGER(MultiplyInt32, narrow_multiply, arithmetic)
  WITH_INTEGER(RemainderInt, positive_remainder, arithmetic)

Remainder:
  if (both_integers(SOURCE(b), SOURCE(c)) && SOURCE(c).as_int() > 0) [[likely]] {
    put(REGISTER(a), positive_remainder(SOURCE(b).as_int(), SOURCE(c).as_int()));
    NEXT();
  }
  SLOW(arithmetic(run, *pc));
}

}  // namespace mood::interpreter
