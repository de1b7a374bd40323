#include "vm/interpreter/operators.h"

#include <cerrno>
#include <cmath>
#include <compare>

#include "db/diagnostics/invariant.h"
#include "db/value/compare.h"
#include "db/value/list.h"
#include "db/value/str.h"
#include "vm/interpreter/in_place.h"
#include "vm/interpreter/integers.h"
#include "vm/interpreter/unwinding.h"
#include "vm/runtime/size_limits.h"

namespace mood::interpreter {
namespace {

bool divides(Op op) {
  return op == Op::Divide || op == Op::Modulo || op == Op::Remainder;
}

// The fast paths do all of the arithmetic on integers except for dividing by a negative number.
Int divide_integers(Op op, Int left, Int right, const Dialect& dialect) {
  if (op == Op::Divide) {
    // Only a divisor of -1 can take a quotient out of the range that its dividend is in.
    const Int quotient = wrapping_divide(left, right);
    return right == -1 ? IntegerRange(dialect).wrap(quotient) : quotient;
  }
  return op == Op::Modulo ? floored_modulo(left, right) : truncated_remainder(left, right);
}

double real_result(Op op, double left, double right) {
  switch (op) {
    case Op::Subtract:
    case Op::Subtract32:
      return left - right;
    case Op::Multiply:
    case Op::Multiply32:
      return left * right;
    case Op::Divide:
      return left / right;
    case Op::Remainder:
      return std::fmod(left, right);
    default:
      return std::fmod(std::fmod(left, right) + right, right);
  }
}

// The caller must have ruled out a base of zero with a negative exponent.
Int integer_power(Int base, Int exponent, const Dialect& dialect) {
  if (exponent < 0) {
    if (base == -1) {
      return (exponent % 2 == 0) == dialect.negates_powers_of_minus_one ? -1 : 1;
    }
    return base == 1 ? 1 : 0;
  }
  Int product = 1;
  for (; exponent > 0; exponent /= 2, base = wrapping_multiply(base, base)) {
    product = exponent % 2 == 1 ? wrapping_multiply(product, base) : product;
  }
  return IntegerRange(dialect).wrap(product);
}

bool is_equality(Op op) {
  return op == Op::Equal || op == Op::NotEqual || op == Op::JumpEqual || op == Op::JumpNotEqual ||
         op == Op::JumpEqualInt || op == Op::JumpNotEqualInt;
}

// Whether the comparison `op` is true of operands whose three-way comparison gave `order`.
bool holds(Op op, int order) {
  switch (op) {
    case Op::Equal:
    case Op::JumpEqual:
    case Op::JumpEqualInt:
      return order == 0;
    case Op::Less:
    case Op::JumpLess:
    case Op::JumpLessInt:
      return order < 0;
    case Op::LessEqual:
    case Op::JumpAtMost:
    case Op::JumpAtMostInt:
      return order <= 0;
    case Op::Greater:
    case Op::JumpGreater:
    case Op::JumpGreaterInt:
      return order > 0;
    case Op::GreaterEqual:
    case Op::JumpAtLeast:
    case Op::JumpAtLeastInt:
      return order >= 0;
    default:
      return order != 0;
  }
}

// Booleans, waifs and anonymous objects have no order: none is less than another.
int order_of(const Value& left, const Value& right, Text text) {
  const bool unordered = left.is(Type::Bool) || left.is(Type::Waif) || left.is(Type::Anon);
  return unordered ? 0 : compare_keys(left, right, text);
}

// Operand c as a Value. Some instructions hold an integer there, which is put in `scratch`.
const Value& right_operand(const RunState& run, const Instruction& instruction, Value& scratch) {
  if (info(instruction.op).c == OperandRole::Source) {
    return run.source(instruction.c);
  }
  scratch = instruction.c;
  return scratch;
}

// Runs a search or a comparison, which may be refused the memory for folding a long string or for
// walking a deep value.
template <typename Work>
auto without_changes(Work work) {
  const RefusalScope scope(Refusable::Anything);
  return work();
}

Flow join_strings(RunState& run, const Instruction& instruction) {
  const std::string_view head = run.source(instruction.b).view();
  const std::string_view tail = run.source(instruction.c).view();
  if (head.size() + tail.size() > run.limits.max_string_bytes) {
    return fail_quota(run);
  }
  run.meter.note_weight(tail.size());
  // Filling a string's spare room allocates nothing, but does take memory.
  expect_block(tail.size());
  if (instruction.a == instruction.b && run.source(instruction.b).block().refs == 1) {
    str_append(run.target(instruction.a), tail);
    if ((instruction.flags & kUsesUpC) != 0) {
      run.target(instruction.c).drop();
    }
    return Flow::Next;
  }
  if ((instruction.flags & kUsesUpB) != 0) {
    return append_to_operand(run, instruction, [tail](Value& str) { str_append(str, tail); });
  }
  run.meter.note_weight(head.size());
  return run.produce(instruction, concatenate(head, tail));
}

}  // namespace

Flow add(RunState& run, const Instruction& instruction) {
  const Value& left = run.source(instruction.b);
  if (left.is(Type::Str) && (instruction.op == Op::Add || instruction.op == Op::Add32) &&
      run.source(instruction.c).is(Type::Str)) {
    return join_strings(run, instruction);
  }
  Value scratch;
  const Value& right = right_operand(run, instruction, scratch);
  if (left.is(Type::List) && run.dialect.has_sequence_operators) {
    return add_to_list(run, instruction, right);
  }
  if (left.is(Type::Float) && right.is(Type::Float)) {
    return fail(run, Error::Float);
  }
  // For the error's message, the expected type is the left operand's if that can be added at all,
  // and failing that the right operand's.
  const auto is_addable = [](const Value& value) {
    return value.is_number() || value.is(Type::Str);
  };
  if (is_addable(left)) {
    return fail(run, Fault::mismatch(right.type(), {left.type()}));
  }
  if (is_addable(right)) {
    return fail(run, Fault::mismatch(left.type(), {right.type()}));
  }
  return fail(run, Fault::mismatch(left.type(), {Type::Int, Type::Float, Type::Str}));
}

Flow add_to_list(RunState& run, const Instruction& instruction, const Value& addend) {
  const bool joins = addend.is(Type::List);
  const std::size_t added = addend.weight() - (joins ? run.empty_list.weight() : 0);
  // As in ToastStunt, a lowered limit binds `@` but not `+`.
  const std::size_t limit = instruction.op == Op::Splice
                                ? run.limits.max_list_weight
                                : reasonable_size(run.limits.max_list_weight);
  const Value& head = run.source(instruction.b);
  const std::size_t length = head.as_list().size() + (joins ? addend.as_list().size() : 1);
  if (head.weight() + added > limit || length > run.limits.max_list_length) {
    return fail_quota(run);
  }
  run.meter.note_weight(added);
  return append_to_operand(run, instruction, [&](Value& list) {
    if (joins) {
      expect_block(addend.as_list().size() * sizeof(Value));
      list_extend(list, addend.as_list());
    } else {
      list_extend(list, std::span(&addend, 1));
    }
  });
}

Flow arithmetic(RunState& run, const Instruction& instruction) {
  Value scratch;
  const Op op = instruction.op;
  const Value& left = run.source(instruction.b);
  const Value& right = right_operand(run, instruction, scratch);
  if (!left.is_number() || left.type() != right.type()) {
    const Type got = left.is_number() ? right.type() : left.type();
    return fail(run, Fault::mismatch(got, {Type::Int, Type::Float}));
  }
  if (divides(op) && !right.is_true()) {
    return fail(run, Error::Div);
  }
  if (left.is(Type::Int)) {
    MOOD_ASSERT(divides(op));
    return run.produce(instruction,
                       divide_integers(op, left.as_int(), right.as_int(), run.dialect));
  }
  const double real = real_result(op, left.as_float(), right.as_float());
  return std::isfinite(real) ? run.produce(instruction, real) : fail(run, Error::Float);
}

Flow power(RunState& run, const Instruction& instruction) {
  const Value& base = run.source(instruction.b);
  const Value& exponent = run.source(instruction.c);
  if (base.is(Type::Int) && exponent.is(Type::Int)) {
    return base.as_int() == 0 && exponent.as_int() < 0
               ? fail(run, Error::Div)
               : run.produce(instruction,
                             integer_power(base.as_int(), exponent.as_int(), run.dialect));
  }
  if (!base.is(Type::Float) || !exponent.is_number()) {
    return fail(run, Error::Type);
  }
  errno = 0;
  const double real = std::pow(base.as_float(), Number{exponent}.real());
  return errno == 0 && std::isfinite(real) ? run.produce(instruction, real)
                                           : fail(run, Error::Float);
}

// The fast paths do `|.`, `&.` and `^.` on integers, so only shifts and errors come here.
Flow bitwise(RunState& run, const Instruction& instruction) {
  const Value& left = run.source(instruction.b);
  const Value& right = run.source(instruction.c);
  if (!left.is(Type::Int) || !right.is(Type::Int)) {
    return fail(run, Fault::mismatch(left.is(Type::Int) ? right.type() : left.type(), {Type::Int}));
  }
  const std::uint64_t bits = IntegerRange(run.dialect).is_narrow()
                                 ? static_cast<std::uint32_t>(left.as_int())
                                 : static_cast<std::uint64_t>(left.as_int());
  const Int places = right.as_int();
  if (places < 0 || places > run.dialect.integer_bits) {
    return fail(run, Error::InvArg);
  }
  if (places == run.dialect.integer_bits) {
    return run.produce(instruction, 0);
  }
  const std::uint64_t shifted = instruction.op == Op::BitShl ? bits << places : bits >> places;
  return run.produce(instruction, IntegerRange(run.dialect).wrap(static_cast<Int>(shifted)));
}

Flow unary(RunState& run, const Instruction& instruction) {
  const Value& value = run.source(instruction.b);
  if (instruction.op == Op::Complement) {
    return value.is(Type::Int) ? run.produce(instruction, ~value.as_int())
                               : fail(run, Fault::mismatch(value.type(), {Type::Int}));
  }
  if (value.is(Type::Int)) {
    return run.produce(instruction,
                       IntegerRange(run.dialect).wrap(wrapping_subtract(0, value.as_int())));
  }
  return value.is(Type::Float) ? run.produce(instruction, -value.as_float())
                               : fail(run, Fault::mismatch(value.type(), {Type::Int, Type::Float}));
}

Flow compare(RunState& run, const Instruction& instruction) {
  Value scratch;
  const Value& left = run.source(instruction.b);
  const Value& right = right_operand(run, instruction, scratch);
  int order = 0;
  if (is_equality(instruction.op)) {
    order = without_changes([&] { return equal(left, right, run.text); }) ? 0 : 1;
  } else if (left.type() == right.type() && is_map_key(left)) {
    order = order_of(left, right, run.text);
  } else if (left.is_number() && right.is_number()) {
    return fail(run, Error::Type);
  } else {
    return fail(run, Fault::mismatch(right.type(), {left.type()}));
  }
  run.meter.note_weight(left.weight());
  const bool truth = holds(instruction.op, order);
  if (info(instruction.op).a == OperandRole::Result) {
    return run.produce(instruction, truth);
  }
  run.use_up(instruction);
  if (!truth) {
    return Flow::Next;
  }
  run.meter.batch -= instruction.flags >> kTakenTicksShift;
  return run.jump(instruction);
}

Flow membership(RunState& run, const Instruction& instruction) {
  const Value& item = run.source(instruction.b);
  const Value& collection = run.source(instruction.c);
  run.meter.note_weight(collection.weight());
  if (item.is(Type::Str) && collection.is(Type::Str) && run.dialect.has_sequence_operators) {
    const auto position = without_changes(
        [&] { return run.text.find(collection.as_str(), item.view(), Case::Ignore); });
    return run.produce(instruction, position ? *position + 1 : 0);
  }
  if (is_map_key(collection)) {
    return fail(run, Fault::mismatch(collection.type(), {Type::List, Type::Map}));
  }
  return run.produce(instruction,
                     without_changes([&] { return member_position(item, collection, run.text); }));
}

}  // namespace mood::interpreter
