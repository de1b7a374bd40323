// The objects of one world, by number.
#pragma once

#include <memory>

#include "db/objects/object_table.h"
#include "db/objects/symbols.h"

namespace mood {

class Journal;
struct WorldInternals;

struct WorldSettings {
  // move() leaves `.last_move` alone, and a new object's is 0.
  bool forgets_moves = false;
};

// Values that came from a world are destroyed before it is.
class World {
 public:
  explicit World(StringMode mode = StringMode::Bytes);
  ~World();

  Text text() const { return text_; }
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

  // Whether `who` owns the object, is a wizard, or is let in by the flag.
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
};

}  // namespace mood
