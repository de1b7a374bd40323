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
  std::vector<Slot> slots(Object& object);

  // The names among symbols() that start with kWaifPrefix: the properties of the class's waifs.
  std::vector<Symbol> waif_properties(const Object& waif_class);
  // The waif's value for each of waif_properties(), clear where it has none. The result is empty if
  // the waif's class is invalid.
  std::vector<Value> waif_values(const Waif& waif);

 private:
  const std::vector<Symbol>& inherited(const Object& object);

  World& world_;
  std::unordered_map<const Shape*, std::vector<Symbol>> inherited_;
};

}  // namespace mood
