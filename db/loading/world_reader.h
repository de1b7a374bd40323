// What a writer of whole worlds needs beyond head_of(), definitions_of(), verbs_of(),
// Object::slots and the lists of hierarchy.h.
#pragma once

#include <unordered_map>
#include <vector>

#include "db/world/world.h"

namespace mood {

// These find an entity by its id. They return null if it has been freed, or is an anonymous object
// that is invalid.
Object* find_anonymous(const World& world, std::uint64_t id);
Waif* find_waif(const World& world, std::uint64_t id);

// Every valid anonymous object, and every waif, in order of id, whether or not anything can reach
// it.
std::vector<Object*> all_anonymous(const World& world);
std::vector<Waif*> all_waifs(const World& world);

// How far a listing of entities has come.
struct EntityCursor {
  std::size_t bucket = 0;
  std::size_t bucket_count = 0;
};

// These list entities a few at a time, in no order, and the world may change between two calls.
// Each appends roughly up to `count` ids, and returns whether there may be more. If the number of
// entities grows a lot meanwhile, some may be missed and others listed twice.
bool list_anonymous_ids(const World& world, EntityCursor& cursor, std::size_t count,
                        std::vector<std::uint64_t>& ids);
bool list_waif_ids(const World& world, EntityCursor& cursor, std::size_t count,
                   std::vector<std::uint64_t>& ids);

// What an object has for one property, whether or not it has a slot for it.
struct SlotView {
  const Value* value = nullptr;  // Null if the property is clear.
  ObjId owner = kNothing;
  Symbol name{};
  std::uint8_t perms = 0;
};

// Lays out an object's properties as dense slots, in a textdump's order: those that the object
// defines, then those of each of ancestors_of(). It caches the layouts, so no object's parents or
// definitions may change while it lives.
class DenseLayout {
 public:
  explicit DenseLayout(World& world) : world_(world) {}

  // The name of the property at each position. If two ancestors define the same name, it appears
  // twice, and the first hides the second.
  std::vector<Symbol> symbols(const Object& object);
  // A slot for every position, clear where the object has no value of its own.
  std::vector<SlotView> slot_views(const Object& object);
  // The same, with copies of the values.
  std::vector<Slot> slots(const Object& object);

  // The names among symbols() that start with kWaifPrefix: the properties of the class's waifs.
  std::vector<Symbol> waif_properties(const Object& waif_class);
  // The waif's value for each of waif_properties(), null where it has none. The result is empty if
  // the waif's class is invalid.
  std::vector<const Value*> waif_values(const Waif& waif);

 private:
  const std::vector<Symbol>& inherited(const Object& object);
  // Null unless the object has exactly one parent.
  const Object* only_parent(const Object& object) const;
  SlotView inherited_view(const Object& object, Symbol name) const;

  World& world_;
  std::unordered_map<const Shape*, std::vector<Symbol>> inherited_;
};

}  // namespace mood
