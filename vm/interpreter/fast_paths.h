// The small tests and stores that the dispatch loop's fast paths are made of.
#pragma once

#include <array>
#include <new>

#include "db/value/map.h"
#include "db/value/text.h"

namespace mood::interpreter {

// Overwrites a register with a number.
template <typename Number>
[[gnu::always_inline]] inline void put(Value& target, Number number) {
  if (target.is_counted()) [[unlikely]] {
    target.drop();
  }
  new (&target) Value(number);
}

// Needs only one test, since Type::Int is zero.
[[gnu::always_inline]] inline bool both_integers(const Value& left, const Value& right) {
  return (static_cast<unsigned>(left.type()) | static_cast<unsigned>(right.type())) == 0;
}

[[gnu::always_inline]] inline bool both_floats(const Value& left, const Value& right) {
  return left.is(Type::Float) && right.is(Type::Float);
}

enum class Sameness : std::uint8_t { Different, Same, Unknown };

// Settles `==` where that is quick. Gives Unknown where it would take comparing strings beyond
// their first bytes and lengths, or a collection's items.
[[gnu::always_inline]] inline Sameness sameness(const Value& left, const Value& right, Text text) {
  if (left.type() <= Type::Err && right.type() <= Type::Err) {
    const bool same = left.type() == right.type() && left.as_int() == right.as_int();
    return same ? Sameness::Same : Sameness::Different;
  }
  if (left.type() != right.type()) {
    return left.is(Type::Bool) || right.is(Type::Bool) ? Sameness::Unknown : Sameness::Different;
  }
  if (left.shares(right)) {
    return Sameness::Same;
  }
  if (!left.is(Type::Str)) {
    return Sameness::Unknown;
  }
  // ASCII characters that match without regard to case differ in this bit at most.
  constexpr unsigned kCaseBit = 0x20;
  constexpr unsigned kBeyondAscii = 0x80;
  const auto first = static_cast<unsigned char>(*left.as_str().c_str());
  const auto other_first = static_cast<unsigned char>(*right.as_str().c_str());
  const bool differ =
      (((first ^ other_first) & ~kCaseBit) != 0 && (first & other_first) < kBeyondAscii) ||
      text.length(left.as_str()) != text.length(right.as_str());
  return differ ? Sameness::Different : Sameness::Unknown;
}

// These two look up `list[position]` and `base[key]`. They give null for any case that is left to
// the slow path, including every error.
[[gnu::always_inline]] inline const Value* item_at(const Value& list, const Value& position) {
  if (!list.is(Type::List) || !position.is(Type::Int)) [[unlikely]] {
    return nullptr;
  }
  const auto index = static_cast<std::size_t>(position.as_int()) - 1;
  return index < list.as_list().size() ? &list.as_list()[index] : nullptr;
}

[[gnu::always_inline]] inline const Value* part_at(const Value& base, const Value& key,
                                                   const std::array<Value, 256>& characters,
                                                   Text text) {
  if (base.is(Type::List)) [[likely]] {
    return item_at(base, key);
  }
  if (base.is(Type::Map)) {
    // A longer key is slow to compare, so it is left to the slow path, which tells the Meter.
    constexpr std::size_t kLongestQuickKey = 4096;
    return key.is(Type::Int) || key.is(Type::Obj) ||
                   (key.is(Type::Str) && key.as_str().size() <= kLongestQuickKey)
               ? base.as_map().find(key, text)
               : nullptr;
  }
  const auto index = static_cast<std::size_t>(key.as_int()) - 1;
  if (!base.is(Type::Str) || !key.is(Type::Int) || index >= base.as_str().size() ||
      !text.is_narrow(base.as_str())) {
    return nullptr;
  }
  return &characters[static_cast<unsigned char>(base.view()[index])];
}

}  // namespace mood::interpreter
