#include "vm/interpreter/indexing.h"

#include <algorithm>

#include "db/value/compare.h"
#include "db/value/parts.h"
#include "db/value/str.h"
#include "vm/interpreter/collections.h"
#include "vm/interpreter/frame_entry.h"
#include "vm/interpreter/property_access.h"
#include "vm/interpreter/unwinding.h"
#include "vm/interpreter/verb_calls.h"

namespace mood::interpreter {
namespace {

bool is_sequence(const Value& value) {
  return value.is(Type::List) || value.is(Type::Str);
}

std::size_t length_of(const Value& sequence, Text text) {
  return sequence.is(Type::List) ? sequence.as_list().size() : text.length(sequence.as_str());
}

bool is_within(Int position, std::size_t length) {
  return position >= 1 && static_cast<std::size_t>(position) <= length;
}

std::size_t index_of(const Value& position) {
  return static_cast<std::size_t>(position.as_int()) - 1;
}

bool is_key_for(const RunState& run, const Value& container, const Value& key) {
  return container.is(Type::Map) ? run.is_key(key) : is_sequence(container) && key.is(Type::Int);
}

// How a container's weight changes when `value` goes under `key`, in place of `old` if not null.
std::ptrdiff_t growth(const Value& key, const Value* old, const Value& value) {
  const auto weight = static_cast<std::ptrdiff_t>(value.weight());
  return old != nullptr ? weight - static_cast<std::ptrdiff_t>(old->weight())
                        : weight + static_cast<std::ptrdiff_t>(key.weight() + kMapEntryWeight);
}

bool can_grow(const Value& container, std::ptrdiff_t by, const Limits& limits) {
  const std::size_t limit =
      container.is(Type::List) ? limits.max_list_weight : limits.max_map_weight;
  return container.weight() + static_cast<std::size_t>(by) <= limit;
}

void add_entries(Value& map, std::span<const MapEntry> entries, Text text) {
  for (const MapEntry& entry : entries) {
    map_exchange(map, entry.key, entry.value, text);
  }
}

// What `sequence[from..to] = ...` keeps: the first `count` items, and all from index `resume` on.
// If the two parts overlap, the items that they share appear twice in the result.
struct Kept {
  Kept(Int from, Int to, std::size_t length)
      : count(from > 1 ? static_cast<std::size_t>(from) - 1 : 0),
        resume(std::min(static_cast<std::size_t>(to), length)) {}

  std::size_t count;
  std::size_t resume;
};

// These two change nothing, and give false, if the result would pass its limit.
bool replace_items(Value& list, Kept kept, const List& items, const Limits& limits) {
  const std::span<const Value> old = list.as_list().items();
  Value inserted = items;
  if (kept.resume < kept.count) {
    list_extend(inserted, old.subspan(kept.resume, kept.count - kept.resume));
  }
  const std::size_t removed = std::max(kept.resume, kept.count) - kept.count;
  const std::size_t weight = list.weight() + weight_of(inserted.as_list().items()) -
                             weight_of(old.subspan(kept.count, removed));
  const std::size_t length = old.size() + inserted.as_list().size() - removed;
  if (weight > limits.max_list_weight || length > limits.max_list_length) {
    return false;
  }
  list_replace(list, kept.count, removed, inserted.as_list().items());
  return true;
}

bool replace_text(Value& str, Kept kept, std::string_view bytes, Text text, const Limits& limits) {
  const std::size_t end = text.offset_of(str.as_str(), kept.count);
  const std::size_t resume = text.offset_of(str.as_str(), kept.resume);
  if (end + bytes.size() + str.view().size() - resume > limits.max_string_bytes) {
    return false;
  }
  if (resume < end) {
    str_replace(str, end, 0, concatenate(bytes, str.view().substr(resume, end - resume)).view());
  } else {
    str_replace(str, end, resume - end, bytes);
  }
  return true;
}

// Raises E_TYPE unless both ends of a range have a type that can index `base`. Returns nothing if
// they both do.
std::optional<Flow> refuse_bounds(RunState& run, const Value& base, const Value& from,
                                  const Value& to) {
  const Value& suspect = is_key_for(run, base, to) ? from : to;
  if (is_key_for(run, base, suspect)) {
    return std::nullopt;
  }
  return base.is(Type::Map) ? fail_key(run, suspect)
                            : fail(run, Fault::mismatch(suspect.type(), {Type::Int}));
}

Flow set_character(RunState& run, const Instruction& instruction) {
  Value& str = run.target(instruction.a);
  const Value& position = run.source(instruction.b);
  const Value& value = run.source(instruction.c);
  if (!value.is(Type::Str)) {
    return fail(run, Error::Type);
  }
  if (!is_within(position.as_int(), run.text.length(str.as_str()))) {
    return fail(run, Error::Range);
  }
  if (run.text.length(value.as_str()) != 1) {
    return fail(run, Error::InvArg);
  }
  run.meter.note_weight(str.weight());
  const std::string_view old = run.text.slice(str.as_str(), index_of(position), 1);
  str_replace(str, static_cast<std::size_t>(old.data() - str.view().data()), old.size(),
              value.view());
  run.use_up(instruction);
  return Flow::Next;
}

Flow set_map_range(RunState& run, const Instruction& instruction) {
  const Map& base = run.target(instruction.a).as_map();
  const Value from = std::move(run.target(instruction.b));
  const Value to = std::move(run.target(instruction.b + kOperandSize));
  const std::optional<std::size_t> first = base.position_of(from, run.text);
  const std::optional<std::size_t> last = base.position_of(to, run.text);
  if (!first || !last) {
    return fail(run, Error::Range);
  }
  Value map = Value::empty_map();
  add_entries(map, base.entries().first(*first), run.text);
  add_entries(map, run.source(instruction.c).as_map().entries(), run.text);
  add_entries(map, base.entries().subspan(*last + 1), run.text);
  return map.weight() > run.limits.max_map_weight ? fail_quota(run)
                                                  : run.produce(instruction, std::move(map));
}

// Whether the assignment puts one byte in place of another, in a string that is a whole property.
bool replaces_one_byte(const RunState& run, const StorePlan& plan) {
  const Value& str = run.source(plan.levels[0].container);
  const Value& position = run.source(plan.levels[0].key);
  const Value& character = run.source(plan.value);
  return plan.variable == kNoOperand && plan.levels.size() == 1 && position.is(Type::Int) &&
         character.is(Type::Str) && character.view().size() == 1 &&
         is_within(position.as_int(), str.view().size()) && run.text.is_narrow(str.as_str());
}

// Whether the assignment does that or indexes only lists and maps, and also raises no error and
// passes no size limit.
bool fits_in_place(const RunState& run, const StorePlan& plan) {
  if (run.source(plan.levels[0].container).is(Type::Str)) {
    return replaces_one_byte(run, plan);
  }
  const Value* old = nullptr;
  for (const auto [container, key] : plan.levels) {
    const Value& holder = run.source(container);
    if (is_map_key(holder) || !is_key_for(run, holder, run.source(key))) {
      return false;
    }
    if (container == plan.levels.back().container) {
      old = find_in(holder, run.source(key), run.text);
    }
    if (holder.is(Type::List) && !is_within(run.source(key).as_int(), holder.as_list().size())) {
      return false;
    }
  }
  const std::ptrdiff_t by = growth(run.source(plan.levels.back().key), old, run.source(plan.value));
  return std::ranges::all_of(plan.levels, [&](const StorePlan::Level& level) {
    return can_grow(run.source(level.container), by, run.limits);
  });
}

// Each container is taken out of the one around it, so that only its temporary holds it and it can
// be edited with no copy. Then the containers are put back, innermost first. They are put back even
// if memory is refused on the way, since a rollback of a saved part needs the rest to be there.
void edit_in_place(RunState& run, const StorePlan& plan, Value& home) {
  std::size_t innermost = 0;
  const auto put_back = [&] {
    Value value = std::move(run.target(plan.levels[innermost].container));
    while (innermost-- > 0) {
      const auto [container, key] = plan.levels[innermost];
      exchange_in(run.target(container), run.source(key), std::move(value), run.text);
      value = std::move(run.target(container));
    }
    home = std::move(value);
  };
  Value assigned = run.source(plan.value);
  home.drop();
  try {
    for (;; ++innermost) {
      const auto [container, key] = plan.levels[innermost];
      if (run.source(container).block().refs > 1) {
        run.meter.note_weight(run.source(container).weight());
      }
      if (run.source(container).is(Type::Str)) {
        str_replace(run.target(container), index_of(run.source(key)), 1, assigned.view());
        break;
      }
      if (innermost + 1 == plan.levels.size()) {
        exchange_in(run.target(container), run.source(key), std::move(assigned), run.text);
        break;
      }
      exchange_in(run.target(container), run.source(key), 0, run.text);
    }
  } catch (...) {
    put_back();
    throw;
  }
  put_back();
}

}  // namespace

Flow get_index(RunState& run, const Instruction& instruction) {
  const Value& base = run.source(instruction.b);
  const Value& key = run.source(instruction.c);
  if (base.is(Type::Waif)) {
    return call_waif_index(run, instruction, base, Value::list_of({key}));
  }
  if (!is_key_for(run, base, key)) {
    return fail(run, Error::Type);
  }
  if (!base.is(Type::Str)) {
    const Value* found = find_in(base, key, run.text);
    return found != nullptr ? run.produce(instruction, *found) : fail(run, Error::Range);
  }
  if (!is_within(key.as_int(), run.text.length(base.as_str()))) {
    return fail(run, Error::Range);
  }
  if (run.text.is_narrow(base.as_str())) {
    return run.produce(instruction, run.character(base.view().substr(index_of(key), 1)));
  }
  run.meter.note_weight(base.weight());
  return run.produce(instruction, run.character(run.text.slice(base.as_str(), index_of(key), 1)));
}

Flow index_for_store(RunState& run, const Instruction& instruction) {
  const Value& base = run.source(instruction.b);
  const Value& key = run.source(instruction.c);
  if (base.is(Type::Map) && !run.is_key(key)) {
    return fail_key(run, key);
  }
  if (base.is(Type::List) && !key.is(Type::Int)) {
    return fail(run, Fault::mismatch(key.type(), {Type::Int}));
  }
  if (is_map_key(base) && !base.is(Type::Waif)) {
    return fail(run, Fault::mismatch(base.type(), {Type::List, Type::Map, Type::Waif}));
  }
  return get_index(run, instruction);
}

Flow get_range(RunState& run, const Instruction& instruction) {
  const Value& base = run.source(instruction.b);
  const Value from = std::move(run.target(instruction.c));
  const Value to = std::move(run.target(instruction.c + kOperandSize));
  if (!is_sequence(base) && !base.is(Type::Map)) {
    return fail(run, Fault::mismatch(base.type(), {Type::List, Type::Map, Type::Str}));
  }
  if (const std::optional<Flow> refusal = refuse_bounds(run, base, from, to)) {
    return *refusal;
  }
  run.meter.note_weight(base.weight());
  if (base.is(Type::Map)) {
    Value part = Value::empty_map();
    if (compare_keys(from, to, run.text) <= 0) {
      const std::optional<std::size_t> first = base.as_map().position_of(from, run.text);
      const std::optional<std::size_t> last = base.as_map().position_of(to, run.text);
      if (!first || !last) {
        return fail(run, Error::Range);
      }
      add_entries(part, base.as_map().entries().subspan(*first, *last - *first + 1), run.text);
    }
    return run.produce(instruction, std::move(part));
  }
  if (from.as_int() > to.as_int()) {
    return run.produce(instruction, base.is(Type::List) ? run.empty_list : Value(""));
  }
  const std::size_t length = length_of(base, run.text);
  if (!is_within(from.as_int(), length) || !is_within(to.as_int(), length)) {
    return fail(run, Error::Range);
  }
  const std::size_t first = index_of(from);
  const std::size_t count = index_of(to) - first + 1;
  return run.produce(instruction, base.is(Type::List)
                                      ? list_range(base.as_list(), first, count)
                                      : run.character(run.text.slice(base.as_str(), first, count)));
}

Flow boundary(RunState& run, const Instruction& instruction) {
  const Value& base = run.source(instruction.b);
  const bool first = instruction.op == Op::First;
  if (is_sequence(base)) {
    const std::size_t length = length_of(base, run.text);
    return run.produce(instruction, first ? std::min<std::size_t>(length, 1) : length);
  }
  if (!base.is(Type::Map)) {
    return fail(run, Fault::mismatch(base.type(), {Type::Str, Type::List, Type::Map}));
  }
  run.meter.note_weight(base.weight());
  const std::span<const MapEntry> entries = base.as_map().entries();
  if (entries.empty()) {
    return run.produce(instruction, 0);
  }
  return run.produce(instruction, first ? entries.front().key : entries.back().key);
}

Flow set_index(RunState& run, const Instruction& instruction) {
  Value& container = run.target(instruction.a);
  const Value& key = run.source(instruction.b);
  const Value& value = run.source(instruction.c);
  if (container.is(Type::Waif)) {
    return call_waif_index(run, instruction, container, Value::list_of({key, value}));
  }
  if (!is_key_for(run, container, key)) {
    return fail(run, Error::Type);
  }
  if (container.is(Type::Str)) {
    return set_character(run, instruction);
  }
  // Most map entries fit even if they replace nothing, and then the old value need not be looked
  // up.
  if (container.is(Type::List) || !can_grow(container, growth(key, nullptr, value), run.limits)) {
    const Value* old = find_in(container, key, run.text);
    if (old == nullptr && container.is(Type::List)) {
      return fail(run, Error::Range);
    }
    if (!can_grow(container, growth(key, old, value), run.limits)) {
      return fail_quota(run);
    }
  }
  Value item = run.take(instruction.c, (instruction.flags & kUsesUpC) != 0);
  if (container.block().refs > 1) {
    run.meter.note_weight(container.weight());
  }
  exchange_in(container, key, std::move(item), run.text);
  run.use_up(instruction);
  return Flow::Next;
}

Flow set_range(RunState& run, const Instruction& instruction) {
  Value& base = run.target(instruction.a);
  const Value& from = run.source(instruction.b);
  const Value& to = run.source(instruction.b + kOperandSize);
  const Value value = run.source(instruction.c);
  if (base.type() != value.type()) {
    return fail(run, Fault::mismatch(value.type(), {base.type()}));
  }
  if (!is_sequence(base) && !base.is(Type::Map)) {
    return fail(run, Fault::mismatch(base.type(), {Type::List, Type::Map, Type::Str}));
  }
  if (const std::optional<Flow> refusal = refuse_bounds(run, base, from, to)) {
    return *refusal;
  }
  run.meter.note_weight(base.weight() + value.weight());
  if (base.is(Type::Map)) {
    return set_map_range(run, instruction);
  }
  const std::size_t length = length_of(base, run.text);
  if (from.as_int() > static_cast<Int>(length) + 1 || to.as_int() < 0) {
    return fail(run, Error::Range);
  }
  const Kept kept(from.as_int(), to.as_int(), length);
  const bool fits = base.is(Type::List)
                        ? replace_items(base, kept, value.as_list(), run.limits)
                        : replace_text(base, kept, value.view(), run.text, run.limits);
  if (!fits) {
    return fail_quota(run);
  }
  run.use_up(instruction);
  return Flow::Next;
}

Flow store_in_place(RunState& run, const Instruction& instruction) {
  const StorePlan& plan =
      run.frame().routine->program.stores[static_cast<std::size_t>(instruction.b)];
  const std::vector<StorePlan::Level>& levels = plan.levels;
  if (run.meter.ticks_left() <= plan.ticks || !fits_in_place(run, plan)) {
    return Flow::Next;
  }
  Value* home =
      plan.variable != kNoOperand ? &run.target(plan.variable) : property_to_edit(run, plan);
  if (home == nullptr || !home->shares(run.source(levels[0].container))) {
    return Flow::Next;
  }
  edit_in_place(run, plan, *home);
  run.drop_temporaries(plan.first_dead, plan.end_dead);
  run.meter.batch -= plan.ticks;
  return run.jump(instruction);
}

}  // namespace mood::interpreter
