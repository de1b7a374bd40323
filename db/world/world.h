// A World: all the objects of one MOO database, with their symbols and their journal.
//
// The class itself does little more than find objects. The operations on a world are free
// functions, in a file for each subject: creation.h, hierarchy.h, containment.h, properties.h,
// property_definitions.h, verbs.h, waifs.h, finalization.h, quota.h and statistics.h, helped by
// invalidation.h, lineage.h and slot_edits.h. A function that changes the world saves the old state
// in the undo log, and keeps links and shapes up to date. None runs MOO code, and only those for a
// waif's properties enforce permissions. An object is *valid* if it exists and has not been
// recycled.
//
// db's folders form a stack, in which each includes only those below it. From the bottom:
// diagnostics (assertions and the log), value (MOO values), dialect (which older server a world
// follows), objects (an object's data), lookup (inheritance and its caches) beside entities (waifs
// and anonymous objects), journal (transactions), this folder, and loading (whole worlds in and
// out). On top are the three forms of a world on disk: store, textdump and tree. The last two share
// the helpers in db/files.
//
// world_internals.h gives access to the parts of a World that must change in step, such as the undo
// log and the shapes. It is for db alone: the VM and the server must not include it.
#pragma once

#include <memory>

#include "db/dialect/dialect.h"
#include "db/objects/object_table.h"
#include "db/objects/symbols.h"

namespace mood {

class Journal;
struct WorldInternals;

struct WorldSettings {
  // If true, move() leaves `.last_move` alone, and a new object's `.last_move` is 0.
  bool forgets_moves = false;
};

// Destroy every Value that came from a world before the world itself, since the world owns the
// waifs and anonymous objects that values point to.
class World {
 public:
  explicit World(StringMode mode = StringMode::Bytes,
                 const Dialect& dialect = toaststunt_dialect());
  ~World();

  Text text() const { return text_; }
  const Dialect& dialect() const { return dialect_; }
  SymbolTable& symbols() { return symbols_; }
  Journal& journal() { return journal_; }
  WorldSettings& settings() { return settings_; }

  // Null unless the object is valid.
  Object* find(ObjId id) const { return objects_.find(id); }
  // Null unless the value is a valid object, numbered or anonymous.
  Object* find(const Value& value) const { return objects_.find(value); }
  ObjId max_object() const { return objects_.max_object(); }
  const ObjectTable& objects() const { return objects_; }

  bool has_flag(ObjId id, ObjectFlag flag) const {
    const Object* object = find(id);
    return object != nullptr && object->has(flag);
  }
  bool is_wizard(ObjId id) const { return has_flag(id, kWizardFlag); }
  bool is_programmer(ObjId id) const { return has_flag(id, kProgrammerFlag); }
  bool is_player(ObjId id) const { return has_flag(id, kPlayerFlag); }

  // Whether `who` owns the object or is a wizard, or the object has the flag that lets anyone in.
  bool allows(const Object& object, ObjId who, ObjectFlag flag) const {
    return object.has(flag) || object.owner == who || is_wizard(who);
  }

 private:
  friend WorldInternals& internals_of(const World& world);

  Text text_;
  SymbolTable symbols_;
  ObjectTable objects_;
  WorldSettings settings_;
  std::unique_ptr<WorldInternals> internals_;
  Journal& journal_;
  const Dialect& dialect_;
};

}  // namespace mood
