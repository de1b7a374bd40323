#include "vm/classic/stack.h"

#include <algorithm>
#include <utility>

#include "db/value/compare.h"
#include "db/value/list.h"
#include "db/value/map.h"

namespace mood::classic {
namespace {

using Kind = SlotRole::Kind;
using textdump::StackSlot;

bool is_fixed(const SlotRole& role) {
  return role.kind == Kind::Fixed || role.kind == Kind::Label || role.kind == Kind::CatchMarker ||
         role.kind == Kind::FinallyMarker;
}

StackSlot::Kind slot_kind(const SlotRole& role) {
  if (role.kind == Kind::CatchMarker) {
    return StackSlot::Kind::CatchMarker;
  }
  return role.kind == Kind::FinallyMarker ? StackSlot::Kind::FinallyMarker : StackSlot::Kind::Plain;
}

bool is_reason(const Value& value, FinallyReason reason) {
  return value.is(Type::Int) && value.as_int() == static_cast<Int>(reason);
}

Value classic_form(const PendingExit& exit) {
  return Value::list_of({exit.depth, exit.pc});
}

Value stored_form(const PendingExit& exit) {
  return Value::list_of({exit.loop_site, exit.continues});
}

using ExitForm = Value (*)(const PendingExit&);

// Finds the exit among the role's that `value` describes in the form `from`, and returns that exit
// in the form `to`.
std::optional<Value> convert_exit(const Value& value, const SlotRole& role, ExitForm from,
                                  ExitForm to) {
  for (const PendingExit& exit : role.exits) {
    if (equal(value, from(exit), Text())) {
      return to(exit);
    }
  }
  return std::nullopt;
}

// Turns a cursor, which counts from 1, into an index from 0. Gives nothing unless the cursor is a
// positive integer.
std::optional<std::size_t> index_in(const Value& cursor) {
  if (!cursor.is(Type::Int) || cursor.as_int() < 1) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(cursor.as_int() - 1);
}

// Converts a classic loop's cursor to a stored frame's, which is the position of the next item,
// from 1. For a map the classic cursor is the next key, or a clear value after the last key. For a
// string it counts bytes.
std::optional<Value> stored_cursor(const Value& collection, const Value& cursor, DumpText dump) {
  if (collection.is(Type::Map) && is_map_key(cursor)) {
    const Map& map = collection.as_map();
    const auto position =
        cursor.is(Type::Clear) ? std::nullopt : map.position_of(cursor, dump.text);
    return position.value_or(map.size()) + 1;
  }
  const std::optional<std::size_t> index = index_in(cursor);
  if (!index || (!collection.is(Type::List) && !collection.is(Type::Str))) {
    return std::nullopt;
  }
  if (collection.is(Type::Str) && !dump.was_transcoded) {
    const Str& str = collection.as_str();
    return dump.text.position_of(str, std::min(*index, str.size())) + 1;
  }
  return cursor;
}

// The reverse of stored_cursor().
std::optional<Value> classic_cursor(const Value& collection, const Value& cursor, Text text) {
  const std::optional<std::size_t> index = index_in(cursor);
  if (!index) {
    return std::nullopt;
  }
  if (collection.is(Type::Map)) {
    const std::span<const MapEntry> entries = collection.as_map().entries();
    return *index < entries.size() ? entries[*index].key : Value::clear();
  }
  if (collection.is(Type::Str)) {
    const Str& str = collection.as_str();
    return text.offset_of(str, std::min(*index, text.length(str))) + 1;
  }
  return cursor;
}

std::optional<Value> stored_operand(const Value& value, const Value& below, const SlotRole& role,
                                    DumpText dump) {
  if (role.kind == Kind::Cursor) {
    return stored_cursor(below, value, dump);
  }
  if (role.kind == Kind::FinallyValue && is_reason(below, FinallyReason::Exited)) {
    return convert_exit(value, role, classic_form, stored_form);
  }
  return value;
}

std::optional<Value> classic_operand(Value value, const Value& below, const SlotRole& role,
                                     Text text) {
  if (role.kind == Kind::Cursor) {
    return classic_cursor(below, value, text);
  }
  if (role.kind == Kind::FinallyValue && is_reason(below, FinallyReason::Exited)) {
    return convert_exit(value, role, stored_form, classic_form);
  }
  if (role.kind == Kind::FinallyValue && is_reason(below, FinallyReason::Uncaught)) {
    return Value(0);
  }
  if (role.kind == Kind::NamedArguments) {
    if (!value.is(Type::List)) {
      return std::nullopt;
    }
    list_insert(value, 0, role.fixed);
  }
  return value;
}

}  // namespace

std::optional<std::vector<Value>> operands_from(std::span<const StackSlot> stack,
                                                std::span<const SlotRole> roles, DumpText dump) {
  if (stack.size() != roles.size()) {
    return std::nullopt;
  }
  std::vector<Value> operands;
  for (std::size_t index = 0; index < roles.size(); ++index) {
    const SlotRole& role = roles[index];
    const Value& value = stack[index].value;
    if (stack[index].kind != slot_kind(role) ||
        (is_fixed(role) && !equal(value, role.fixed, dump.text))) {
      return std::nullopt;
    }
    if (!is_fixed(role)) {
      std::optional<Value> operand =
          stored_operand(value, operands.empty() ? Value() : operands.back(), role, dump);
      if (!operand) {
        return std::nullopt;
      }
      operands.push_back(std::move(*operand));
    }
  }
  return operands;
}

std::optional<std::vector<StackSlot>> stack_from(std::span<const Value> operands,
                                                 std::span<const SlotRole> roles, Text text) {
  std::vector<StackSlot> stack;
  for (const SlotRole& role : roles) {
    std::optional<Value> value;
    if (is_fixed(role)) {
      value = role.fixed;
    } else if (!operands.empty()) {
      value = classic_operand(operands.front(), stack.empty() ? Value() : stack.back().value, role,
                              text);
      operands = operands.subspan(1);
    }
    if (!value) {
      return std::nullopt;
    }
    stack.push_back({slot_kind(role), std::move(*value)});
  }
  return operands.empty() ? std::optional(std::move(stack)) : std::nullopt;
}

}  // namespace mood::classic
