#include "vm/interpreter/collections.h"

#include "db/dialect/integer_range.h"
#include "vm/interpreter/frame_entry.h"
#include "vm/interpreter/in_place.h"
#include "vm/interpreter/operators.h"
#include "vm/interpreter/property_cache.h"
#include "vm/interpreter/unwinding.h"

namespace mood::interpreter {

Flow fail_key(RunState& run, const Value& key) {
  return fail(run, Fault::mismatch(key.type(), {Type::Str, Type::Int, Type::Obj, Type::Err,
                                                Type::Float, Type::Anon, Type::Waif, Type::Bool}));
}

Flow make_list(RunState& run, const Instruction& instruction) {
  const std::span items(&run.target(instruction.b), static_cast<std::size_t>(instruction.c));
  Value list = list_taking(items);
  if (items.size() > 1 && list.weight() > run.limits.max_list_weight) {
    return fail_quota(run);
  }
  run.target(instruction.a) = std::move(list);
  return Flow::Next;
}

Flow append_items(RunState& run, const Instruction& instruction) {
  Value& head = run.target(instruction.b);
  const std::span items(&head + 1, static_cast<std::size_t>(instruction.c));
  if (!head.is(Type::List)) {
    return fail(run, Fault::mismatch(head.type(), {Type::List}));
  }
  if (head.weight() + weight_of(items) > run.limits.max_list_weight ||
      head.as_list().size() + items.size() > run.limits.max_list_length) {
    return fail_quota(run);
  }
  return append_to_operand(run, instruction, [items](Value& list) {
    for (Value& item : items) {
      list_append(list, std::move(item));
    }
  });
}

Flow splice_list(RunState& run, const Instruction& instruction) {
  const Value& head = run.source(instruction.b);
  const Value& tail = run.source(instruction.c);
  if (!head.is(Type::List) || !tail.is(Type::List)) {
    return fail(run,
                Fault::mismatch(tail.is(Type::List) ? head.type() : tail.type(), {Type::List}));
  }
  return add_to_list(run, instruction, tail);
}

Flow map_insert(RunState& run, const Instruction& instruction) {
  Value& map = run.target(instruction.a);
  if (!map.is(Type::Map) || !run.is_key(run.source(instruction.b))) {
    return fail_key(run, run.source(instruction.b));
  }
  map_exchange(map, run.take(instruction.b, (instruction.flags & kUsesUpB) != 0),
               run.take(instruction.c, (instruction.flags & kUsesUpC) != 0), run.text);
  return map.weight() > run.limits.max_map_weight ? fail_quota(run) : Flow::Next;
}

Flow scatter(RunState& run, const Instruction& instruction) {
  const Program& program = run.frame().routine->program;
  const ScatterPlan& plan = program.scatters[static_cast<std::size_t>(instruction.c)];
  const Value& list = run.source(instruction.b);
  if (!list.is(Type::List)) {
    return fail(run, Fault::mismatch(list.type(), {Type::List}));
  }
  std::span<const Value> items = list.as_list().items();
  if (items.size() < plan.required || (!plan.has_rest && items.size() > plan.targets.size())) {
    return fail(run, Error::Args);
  }
  const std::size_t optional = plan.targets.size() - plan.required - (plan.has_rest ? 1 : 0);
  std::size_t optional_left = std::min(optional, items.size() - plan.required);
  const std::size_t rest = items.size() - plan.required - optional_left;

  // Once one optional target gets no item, nor do the later ones. The code for their defaults
  // follows the code for its own, so it is enough to jump to the earliest.
  std::uint32_t next = plan.done;
  for (const ScatterTarget& part : plan.targets) {
    if (part.kind == ScatterTarget::Kind::Rest) {
      run.meter.note_weight(rest * sizeof(Value));
      run.target(part.variable) = rest == 0 ? run.empty_list : list_copying(items.first(rest));
      items = items.subspan(rest);
    } else if (part.kind == ScatterTarget::Kind::Required || optional_left > 0) {
      optional_left -= part.kind == ScatterTarget::Kind::Optional ? 1 : 0;
      run.target(part.variable) = items[0];
      items = items.subspan(1);
    } else if (part.default_code != 0) {
      next = std::min(next, part.default_code);
    }
  }
  return run.go_to(next);
}

Flow for_range(RunState& run, const Instruction& instruction) {
  Value& next = run.target(instruction.b);
  Value& last = run.target(instruction.b + kOperandSize);
  const bool has_last = last.is(Type::Int) || last.is(Type::Obj);
  if (!has_last || next.type() != last.type()) {
    return fail(run, Fault::mismatch(has_last ? next.type() : last.type(), {Type::Int, Type::Obj}));
  }
  if (next.as_int() > last.as_int()) {
    return Flow::Next;
  }
  run.target(instruction.c) = next;
  // The greatest integer has no successor, so there the loop is ended by lowering `last` instead.
  const Int greatest = IntegerRange(run.dialect).greatest();
  const bool at_limit = next.as_int() >= greatest && next.as_int() == last.as_int();
  Value& moved = at_limit ? last : next;
  const Int number = moved.as_int() + (at_limit ? -1 : 1);
  moved = moved.is(Type::Int) ? Value(number) : Value(ObjId{number});
  return run.jump(instruction);
}

// The loop over a map or a string, and the end of the loop over a list. The loop's state lies in
// consecutive temporaries from operand b.
Flow for_each(RunState& run, const Instruction& instruction) {
  Value& collection = run.target(instruction.b + kEachCollection);
  Value& position = run.target(instruction.b + kEachPosition);
  const auto index = static_cast<std::size_t>(position.as_int()) - 1;
  // A loop that began before the world changed its dialect is allowed to finish.
  if (collection.is(Type::Str) && instruction.op == Op::ForEachItem && index == 0) {
    return fail(run, Error::Type);
  }
  if (collection.is(Type::Map) && index < collection.as_map().size()) {
    const MapEntry& entry = collection.as_map().entries()[index];
    run.target(instruction.c) = entry.value;
    run.target(instruction.b + kEachKey) = entry.key;
  } else if (collection.is(Type::Str) && index < run.text.length(collection.as_str())) {
    Value& known_offset = run.target(instruction.b + kEachOffset);
    const std::size_t offset = known_offset.as_int() != 0
                                   ? static_cast<std::size_t>(known_offset.as_int())
                                   : run.text.offset_of(collection.as_str(), index);
    const std::string_view rest = collection.view().substr(offset);
    const std::size_t size = run.text.first_character_size(rest);
    run.target(instruction.c) = run.character(rest.substr(0, size));
    run.target(instruction.b + kEachKey) = position;
    known_offset = offset + size;
  } else if (is_map_key(collection) && !collection.is(Type::Str)) {
    return fail(run, Fault::mismatch(collection.type(), {Type::Str, Type::List, Type::Map}));
  } else {
    run.drop_temporaries(instruction.b, instruction.b + kEachSize);
    return Flow::Next;
  }
  position = index + 2;
  return run.jump(instruction);
}

}  // namespace mood::interpreter
