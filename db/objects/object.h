// A MOO object as it lies in memory. Any code may read one, but only db's functions change it,
// except that the interpreter edits a slot's value in place once the journal has saved it.
//
// An object has a number (unless it is anonymous), properties, verbs and a *head*, which is all the
// rest: its name, flags, owner, location, parents, ranks and last move. The head is saved for
// rollback, and stored, as one unit (ObjectHead).
//
// A *symbol* (symbols.h) is the number that stands for a property's name, whatever its case. A
// *slot* is what one object itself holds for one property: a value, an owner and permissions. An
// object has no slot for a property that it inherits unchanged, which keeps a large world small. A
// slot is *clear* if its value is Type::Clear, and the object then shows the inherited value.
//
// An object records its own parents and location, and the lists of children, contents and players
// are derived from those records and from the player flag. A *rank* is the number that orders an
// object in one such list, so an object can join or leave a list with, as a rule, no change to the
// other members. Each list is a Roster (roster.h), and child_index.h holds a parent's.
//
// object_table.h owns the numbered objects, slots.h inserts and removes slots, and prepositions.h
// lists the prepositions that verbs take. Nothing in this folder records a change for rollback: the
// functions in db/world do that. Shapes are explained in db/lookup/shapes.h.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "db/objects/symbols.h"
#include "db/value/ref.h"
#include "db/value/value.h"

namespace mood {

// The bits have the same values as in a textdump.
enum ObjectFlag : std::uint16_t {
  kPlayerFlag = 1 << 0,
  kProgrammerFlag = 1 << 1,
  kWizardFlag = 1 << 2,
  kReadableFlag = 1 << 4,
  kWritableFlag = 1 << 5,
  kFertileFlag = 1 << 7,
  kAnonymousFlag = 1 << 8,  // `.a`: others may create anonymous children of the object.
  kInvalidFlag = 1 << 9,    // An anonymous object that is loaded with this flag is invalid.
  kRecycledFlag = 1 << 10,  // The recycling of this anonymous object has begun.
};

// The `r`, `w` and `c` permissions. With `c` (chown), each descendant's copy of the property
// belongs to that descendant's owner.
enum PropertyPerm : std::uint8_t { kPropertyRead = 1, kPropertyWrite = 2, kPropertyChown = 4 };
enum VerbPerm : std::uint8_t { kVerbRead = 1, kVerbWrite = 2, kVerbExecute = 4, kVerbDebug = 8 };

// What an object itself holds for one property. An object has a slot only for a property that it
// defines, has given a value, or whose owner or permissions are not those it would inherit.
struct Slot {
  [[no_unique_address]] Value value;  // Type::Clear shows the inherited value.
  std::uint8_t perms = 0;
  // The open transaction has saved this slot's old state, so `value` may be overwritten freely.
  bool journaled = false;
  bool defined_here = false;  // The object defines the property, rather than inheriting it.
  Symbol name{};
  ObjId owner = kNothing;
};

static_assert(sizeof(Slot) == 24);

struct PropertyDefinition {
  Value name;  // In the case in which it was given.
  Symbol symbol{};
};

enum class ArgumentSpec : std::uint8_t { None, Any, This };

// Two special values of Verb::preposition. Real prepositions are numbered from 0, as in a textdump.
constexpr int kAnyPreposition = -2;
constexpr int kNoPreposition = -1;

struct Verb {
  Value names;  // One string, with spaces between the names.
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
  ArgumentSpec direct = ArgumentSpec::None;
  ArgumentSpec indirect = ArgumentSpec::None;
  int preposition = kNoPreposition;
  // The code as it was typed, each line ended by "\n"; Type::None if it was never programmed.
  Value source = Value::none();
  // The VM's compiled form of the verb (a Routine), made on the first call. Any change to the verb
  // resets it.
  mutable Ref<Shared> compiled;
};

// Objects share a shape when they have the same parents and define no verb, since they then inherit
// the same properties and verbs. The interpreter's inline caches keep a lookup's answer together
// with the shape's stamp, and may use that answer for as long as the stamp is unchanged.
struct Shape {
  // Never zero and never reused. It changes only when the answer to a lookup on this shape may have
  // changed.
  std::uint64_t stamp = 0;
};

// Orders an object among its siblings, among the contents of its location, or among the players.
// The lower rank comes first.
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

// The properties and verbs that an object itself defines. The properties' values are in its slots.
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
  // The value by which MOO code refers to the object: its number, or a value of Type::Anon.
  Value reference() const;

  // The symbol's bit in `slot_mask`. Many symbols share each bit, so a bit that is not set proves
  // that there is no slot, while one that is set proves nothing.
  static std::uint64_t mask_bit(Symbol symbol) {
    return std::uint64_t{1} << (static_cast<std::uint32_t>(symbol) % 64);
  }
  // The object's own slot for the property, found by binary search, or null if it has none.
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

  Shape* shape = nullptr;       // Null unless is_linked().
  std::uint64_t slot_mask = 0;  // The mask_bit() of every slot, and of nothing else.
  std::vector<Slot> slots;      // Sorted by symbol.
  ObjId id = kNothing;          // kNothing if anonymous.
  ObjId owner = kNothing;
  // The owner of the inherited `c` properties that have no slot. It is the owner that the object
  // had when it inherited them, since changing `.owner` does not change who owns its properties.
  ObjId inheriting_owner = kNothing;
  ObjId location = kNothing;
  std::uint16_t flags = 0;
  // Which of the head, the definitions and the verbs the open transaction has saved in the undo
  // log.
  std::uint8_t journaled = 0;
  Value name;
  Value parents;  // An object, which may be #-1, or a list of objects, as parents were given.
  Anon* anon = nullptr;  // Null unless the object is anonymous.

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

// Whether the object is part of the world: not recycled, and not still being loaded.
inline bool is_linked(const Object& object) {
  return object.shape != nullptr;
}

ObjectHead head_of(const Object& object);
// Neither of these saves anything in the undo log. Call assign_head() only on an object that is not
// linked, since it does not update the lists of children, contents and players.
void assign_head(Object& object, ObjectHead head);
Definitions& editable_definitions(Object& object);

// Views Object::parents as a span of object values, whichever form it has. #-1 gives an empty span.
inline std::span<const Value> parents_in(const Value& parents) {
  if (parents.is(Type::List)) {
    return parents.as_list().items();
  }
  return {&parents, parents.as_obj() == kNothing ? 0U : 1U};
}

}  // namespace mood
