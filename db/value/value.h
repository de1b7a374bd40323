// The 16-byte tagged MOO value, and the counted heap blocks that it can point to.
//
// A Value is a type tag and an eight-byte payload. A number, an object number, an error or a
// boolean lies in the payload itself. For a string, a list, a map or an entity, the payload points
// to a *block* of reference-counted heap memory. Copying a Value only adds a reference. Strings,
// lists and maps still behave as values, because an edit is made in place only when the block has a
// single reference, and otherwise copies the block first. An *entity* (entity.h) is a waif or an
// anonymous object. It has an identity, so every holder sees a change to it.
//
// A value's *weight* is its size in bytes as quotas count it. Each block keeps its weight up to
// date, so a quota can be checked in O(1) before an edit. A *blank* (blank.h) is a Value of
// Type::None or Type::Clear, which stands for the lack of a value. MOO code can nest values to any
// depth, so nothing here recurses into one; walk.h has the explicit stack that is used instead.
//
// str.h, list.h and map.h build and edit blocks, with the memory helpers of block.h, and parts.h
// reaches into a list or a map by key. A world's strings are either bytes or UTF-8, and whatever
// depends on that goes through Text (text.h, helped by characters.h and finder.h). To *fold* a
// string is to put it in one case, for comparisons that ignore case. compare.h has equality and
// order, print.h turns values into text, and binary.h has MOO's `~XX` strings. ref.h is a counted
// pointer for things that are not MOO values. nodes.h is how a block remembers its stored form,
// and content.h estimates what values take to store.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "db/diagnostics/invariant.h"
#include "db/value/ref.h"

namespace mood {

using Int = std::int64_t;

// An object's number. It need not name an object that exists.
enum class ObjId : std::int64_t {};

constexpr ObjId kSystemObject{0};
constexpr ObjId kNothing{-1};
constexpr ObjId kAmbiguousMatch{-2};
constexpr ObjId kFailedMatch{-3};

constexpr Int number(ObjId id) {
  return static_cast<Int>(id);
}

// MOO code sees these numbers through toint(), and dumps store them.
enum class Error : std::uint8_t {
  None,
  Type,
  Div,
  Perm,
  PropNf,
  VerbNf,
  VarNf,
  InvInd,
  RecMove,
  MaxRec,
  Range,
  Args,
  NAcc,
  InvArg,
  Quota,
  Float,
  File,
  Exec,
  Intrpt,
};

// Set in the tag of every type whose payload points to a block.
constexpr std::uint8_t kCountedBit = 0x80;

// The low bits are what typeof() returns. Map keys of different types sort in this enum's order.
enum class Type : std::uint8_t {
  Int = 0,
  Obj = 1,
  Err = 3,
  Clear = 5,  // A property that shows its parent's value.
  None = 6,   // A variable that has no value yet.
  Float = 9,
  Bool = 14,
  Str = 2 | kCountedBit,
  List = 4 | kCountedBit,
  Map = 10 | kCountedBit,
  Anon = 12 | kCountedBit,
  Waif = 13 | kCountedBit,
};

constexpr Int type_code(Type type) {
  return static_cast<std::uint8_t>(type) & ~kCountedBit;
}

// The start of every heap block. Counts are not atomic: a value never crosses threads.
struct Counted {
  mutable std::uint32_t refs = 1;
  // What the block adds to Value::weight(). Every edit keeps it current. A weight too large for 32
  // bits is held as the largest number that fits.
  std::uint32_t extra_weight = 0;
};

class Str;
class List;
class Map;
class Anon;
class Waif;
struct Node;

// Frees a block whose count has reached zero, without recursion however deep it nests.
void destroy(Type type, Counted* block) noexcept;

// Copies share their heap block, and an edit copies the block only if it is shared. Assignment
// writes only the payload and the tag, so an enclosing struct (such as Slot) may keep its own
// fields in the padding after them.
class Value {
 public:
  static constexpr std::size_t kBaseWeight = 16;

  constexpr Value() noexcept = default;  // The integer 0.
  // A C++ bool becomes the integer 0 or 1, as MOO predicates return. See boolean().
  template <std::integral T>
  constexpr Value(T integer) noexcept : payload_{.integer = static_cast<Int>(integer)} {}
  constexpr Value(double real) noexcept : payload_{.real = real}, type_(Type::Float) {}
  constexpr Value(ObjId id) noexcept : Value(Type::Obj, number(id)) {}
  constexpr Value(Error error) noexcept : Value(Type::Err, static_cast<Int>(error)) {}
  Value(std::string_view text);
  Value(const std::string& text) : Value(std::string_view(text)) {}
  Value(const char* text) : Value(std::string_view(text)) {}
  // Each of these adds a reference to the given block, and copies nothing.
  inline Value(const Str& str) noexcept;
  inline Value(const List& list) noexcept;
  inline Value(const Map& map) noexcept;    // In map.h.
  inline Value(const Anon& anon) noexcept;  // In entity.h.
  inline Value(const Waif& waif) noexcept;  // In entity.h.

  static Value boolean(bool truth) noexcept { return {Type::Bool, Int{truth}}; }
  static Value none() noexcept { return {Type::None, Int{0}}; }
  static Value clear() noexcept { return {Type::Clear, Int{0}}; }
  static Value list_of(std::initializer_list<Value> items = {});
  static Value empty_map();
  // Makes a Value that takes over a reference which the caller holds, so the count does not change.
  static Value adopt(Type type, const Counted* block) noexcept {
    Value value;
    value.payload_.block = block;
    value.type_ = type;
    return value;
  }

  [[gnu::always_inline]] Value(const Value& other) noexcept
      : payload_(other.payload_), type_(other.type_) {
    retain();
  }
  Value(Value&& other) noexcept : payload_(other.payload_), type_(other.type_) {
    other.type_ = Type::Int;
  }
  Value& operator=(const Value& other) noexcept {
    other.retain();
    replace(other.type_, other.payload_);
    return *this;
  }
  Value& operator=(Value&& other) noexcept {
    const Type type = other.type_;
    other.type_ = Type::Int;
    replace(type, other.payload_);
    return *this;
  }
  ~Value() { release(type_, payload_); }

  Type type() const { return type_; }
  bool is(Type type) const { return type_ == type; }
  bool is_counted() const { return (static_cast<std::uint8_t>(type_) & kCountedBit) != 0; }
  bool is_number() const { return is(Type::Int) || is(Type::Float); }
  bool is_object() const { return is(Type::Obj) || is(Type::Anon); }
  // Whether both are the very same heap block.
  bool shares(const Value& other) const {
    return is_counted() && type_ == other.type_ && payload_.block == other.payload_.block;
  }
  inline bool is_true() const;

  // Call each of these only on a value of the matching type. The exception is as_int(), which may
  // be called on any value, since fast paths use it to read an object's or an error's number too.
  Int as_int() const { return payload_.integer; }
  double as_float() const {
    MOOD_ASSERT(is(Type::Float));
    return payload_.real;
  }
  ObjId as_obj() const {
    MOOD_ASSERT(is(Type::Obj));
    return ObjId{payload_.integer};
  }
  Error as_error() const {
    MOOD_ASSERT(is(Type::Err));
    return static_cast<Error>(payload_.integer);
  }
  bool as_bool() const { return payload_.integer != 0; }
  const Counted& block() const {
    MOOD_ASSERT(is_counted());
    return *payload_.block;
  }
  inline const Str& as_str() const;
  inline std::string_view view() const;
  inline const List& as_list() const;
  inline const Map& as_map() const;  // In map.h.
  inline Anon& as_anon() const;      // In entity.h.
  inline Waif& as_waif() const;      // In entity.h.

  // The size that quotas limit, in O(1). It equals ToastStunt's value_bytes(), except that a waif
  // weighs the same whatever it holds.
  std::size_t weight() const {
    if (is_counted()) {
      return kBaseWeight + payload_.block->extra_weight;
    }
    return is(Type::Float) ? kBaseWeight + sizeof(double) : kBaseWeight;
  }

  // Releases the reference to the heap block, if there is one. The value is then meaningless, and
  // may only be overwritten or destroyed.
  void drop() noexcept {
    if (is_counted()) {
      replace(Type::Int, payload_);
    }
  }
  // Hands this value's reference to the caller, and leaves an integer behind.
  Counted* detach() noexcept {
    type_ = Type::Int;
    return const_cast<Counted*>(payload_.block);
  }

 private:
  union Payload {
    Int integer;
    double real;
    const Counted* block;
  };

  constexpr Value(Type type, Int integer) noexcept : payload_{.integer = integer}, type_(type) {}
  Value(Type type, const Counted& block) noexcept : payload_{.block = &block}, type_(type) {
    ++block.refs;
  }

  [[gnu::always_inline]] void retain() const noexcept {
    if (is_counted()) {
      ++payload_.block->refs;
    }
  }
  [[gnu::always_inline]] static void release(Type type, Payload payload) noexcept {
    if ((static_cast<std::uint8_t>(type) & kCountedBit) != 0 && --payload.block->refs == 0) {
      destroy(type, const_cast<Counted*>(payload.block));
    }
  }
  // The old block is released last, because the new value may have come from inside it.
  [[gnu::always_inline]] void replace(Type type, Payload payload) noexcept {
    const Type old_type = type_;
    const Payload old_payload = payload_;
    payload_ = payload;
    type_ = type;
    release(old_type, old_payload);
  }

  Payload payload_{.integer = 0};
  Type type_ = Type::Int;
};

static_assert(sizeof(Value) == Value::kBaseWeight);

// A string's block. The bytes follow this struct in memory, and a NUL follows them. Their number,
// with the NUL, is `extra_weight`. To count characters or ignore case, use Text.
class Str : public Counted {
 public:
  std::size_t size() const { return extra_weight - 1; }
  bool empty() const { return extra_weight == 1; }
  const char* c_str() const { return reinterpret_cast<const char*>(this + 1); }
  std::string_view view() const { return {c_str(), size()}; }

  std::uint32_t capacity = 0;
  // Text works these out when first asked, and an edit resets them. Zero means not known.
  mutable std::uint32_t folded_hash = 0;
  mutable std::uint32_t code_points = 0;
};

// A list's block. The items follow this struct in memory, and are indexed from 0.
class List : public Counted {
 public:
  std::size_t size() const { return count; }
  bool empty() const { return count == 0; }
  const Value* begin() const { return reinterpret_cast<const Value*>(this + 1); }
  const Value* end() const { return begin() + count; }
  const Value& operator[](std::size_t index) const {
    MOOD_ASSERT(index < count);
    return begin()[index];
  }
  std::span<const Value> items() const { return {begin(), count}; }

  std::uint32_t count = 0;
  std::uint32_t capacity = 0;
  mutable Ref<Node> tree;  // See nodes.h.
};

// The `extra_weight` of an empty list or map. Any item adds to it, which is_true() relies on.
constexpr std::uint32_t kEmptyCollectionWeight = 16;

inline Value::Value(const Str& str) noexcept : Value(Type::Str, str) {}
inline Value::Value(const List& list) noexcept : Value(Type::List, list) {}

inline const Str& Value::as_str() const {
  MOOD_ASSERT(is(Type::Str));
  return static_cast<const Str&>(*payload_.block);
}

inline std::string_view Value::view() const {
  return as_str().view();
}

inline const List& Value::as_list() const {
  MOOD_ASSERT(is(Type::List));
  return static_cast<const List&>(*payload_.block);
}

inline bool Value::is_true() const {
  if (is(Type::Int)) [[likely]] {
    return payload_.integer != 0;
  }
  switch (type_) {
    case Type::Bool:
      return payload_.integer != 0;
    case Type::Float:
      return payload_.real != 0.0;
    case Type::Str:
      return !as_str().empty();
    case Type::List:
    case Type::Map:
      return payload_.block->extra_weight > kEmptyCollectionWeight;
    default:
      return false;
  }
}

}  // namespace mood
