// An object as it lies in memory. Anyone may read one; it changes only through db's functions.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "db/objects/symbols.h"
#include "db/value/ref.h"
#include "db/value/value.h"

namespace mood {

// The bits are those of a textdump.
enum ObjectFlag : std::uint16_t {
  kPlayerFlag = 1 << 0,
  kProgrammerFlag = 1 << 1,
  kWizardFlag = 1 << 2,
  kReadableFlag = 1 << 4,
  kWritableFlag = 1 << 5,
  kFertileFlag = 1 << 7,
  kAnonymousFlag = 1 << 8,
  kInvalidFlag = 1 << 9,
  kRecycledFlag = 1 << 10,
};

enum PropertyPerm : std::uint8_t { kPropertyRead = 1, kPropertyWrite = 2, kPropertyChown = 4 };
enum VerbPerm : std::uint8_t { kVerbRead = 1, kVerbWrite = 2, kVerbExecute = 4, kVerbDebug = 8 };

// What an object itself holds for one property. An object has a slot only for a property that it
// defines, has given a value, or whose owner or permissions are not those it would inherit.
struct Slot {
  [[no_unique_address]] Value value;  // Type::Clear shows the inherited value.
  std::uint8_t perms = 0;
  // The open transaction has saved this slot's old state, so `value` may be overwritten freely.
  bool journaled = false;
  bool defined_here = false;
  Symbol name{};
  ObjId owner = kNothing;
};

static_assert(sizeof(Slot) == 24);

struct PropertyDefinition {
  Value name;  // As it was spelled.
  Symbol symbol{};
};

enum class ArgumentSpec : std::uint8_t { None, Any, This };

// Other prepositions are numbered from 0, as in a textdump.
constexpr int kAnyPreposition = -2;
constexpr int kNoPreposition = -1;

struct Verb {
  Value names;
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
  ArgumentSpec direct = ArgumentSpec::None;
  ArgumentSpec indirect = ArgumentSpec::None;
  int preposition = kNoPreposition;
  // The code as it was typed, each line ended by "\n"; Type::None if it was never programmed.
  Value source = Value::none();
  // The VM's translation, made on first call. Any change to the verb resets it.
  mutable Ref<Shared> compiled;
};

// Objects share a shape when every lookup gives them the same answer: they have the same parents,
// and define no verb. An inline cache is good for as long as the stamp is the same.
struct Shape {
  // Never zero and never reused. It changes only when an answer for this shape may have.
  std::uint64_t stamp = 0;
};

// Orders an object among its siblings, its fellow contents or the players. Lower comes first.
using Rank = std::int64_t;

// What `.last_move` shows, without the cost of a map.
struct LastMove {
  enum class Kind : std::uint8_t {
    Never,      // []
    Forgotten,  // 0
    Known,      // ["source" -> source, "time" -> time]
  };

  static LastMove from_value(const Value& value);
  Value to_value() const;

  Kind kind = Kind::Never;
  Int time = 0;
  ObjId source = kNothing;
};

struct Definitions {
  std::vector<PropertyDefinition> properties;
  std::vector<Verb> verbs;
};

struct ChildIndex;  // In child_index.h.
class Roster;       // In roster.h.

struct Object {
  Object();
  ~Object();

  bool has(ObjectFlag flag) const { return (flags & flag) != 0; }
  // Its number, or its anonymous value.
  Value reference() const;

  static std::uint64_t mask_bit(Symbol symbol) {
    return std::uint64_t{1} << (static_cast<std::uint32_t>(symbol) % 64);
  }
  Slot* own_slot(Symbol symbol) {
    if ((slot_mask & mask_bit(symbol)) == 0) {
      return nullptr;
    }
    Slot* first = slots.data();
    for (std::size_t count = slots.size(); count > 1; count -= count / 2) {
      first += first[count / 2].name <= symbol ? count / 2 : 0;
    }
    return first->name == symbol ? first : nullptr;
  }
  const Slot* own_slot(Symbol symbol) const { return const_cast<Object*>(this)->own_slot(symbol); }

  Shape* shape = nullptr;
  std::uint64_t slot_mask = 0;  // The mask_bit() of every slot, and of nothing else.
  std::vector<Slot> slots;      // Sorted by symbol.
  ObjId id = kNothing;          // kNothing if anonymous.
  ObjId owner = kNothing;
  // Who owns the inherited `c` properties that have no slot: the owner when they were inherited.
  ObjId inheriting_owner = kNothing;
  ObjId location = kNothing;
  std::uint16_t flags = 0;
  std::uint8_t journaled = 0;  // The parts that the open transaction has saved.
  Value name;
  Value parents;  // An object, which may be #-1, or a list of objects, as parents were given.
  Anon* anon = nullptr;

  Rank child_rank = 0;  // Among the children of each of its parents.
  Rank content_rank = 0;
  Rank player_rank = 0;
  LastMove last_move;
  // Each is null until the object needs it.
  std::unique_ptr<Definitions> definitions;
  std::unique_ptr<ChildIndex> child_index;
  std::unique_ptr<Roster> contents;
};

// All of an object but its number, its properties and its verbs.
struct ObjectHead {
  Value name = "";
  std::uint16_t flags = 0;
  ObjId owner = kNothing;
  ObjId inheriting_owner = kNothing;
  ObjId location = kNothing;
  Value parents = kNothing;
  Rank child_rank = 0;
  Rank content_rank = 0;
  Rank player_rank = 0;
  LastMove last_move;
};

// The verbs and the properties that the object itself defines, oldest first.
std::span<const Verb> verbs_of(const Object& object);
std::span<const PropertyDefinition> definitions_of(const Object& object);
bool defines_property(const Object& object, Symbol symbol);

// Whether it is in the world: not recycled, and not still being loaded.
inline bool is_linked(const Object& object) {
  return object.shape != nullptr;
}

ObjectHead head_of(const Object& object);
// Neither is journaled, and the first is for an object that is not linked.
void assign_head(Object& object, ObjectHead head);
Definitions& editable_definitions(Object& object);

// An object's parents as object values, without #-1.
inline std::span<const Value> parents_in(const Value& parents) {
  if (parents.is(Type::List)) {
    return parents.as_list().items();
  }
  return {&parents, parents.as_obj() == kNothing ? 0U : 1U};
}

}  // namespace mood
