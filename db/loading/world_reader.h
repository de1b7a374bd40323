// What a writer of whole worlds needs beyond head_of(), definitions_of(), verbs_of(),
// Object::slots and the lists of hierarchy.h.
#pragma once

#include <unordered_map>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Null if it has been freed. For an anonymous object, also if it is invalid.
Object* find_anonymous(const World& world, std::uint64_t id);
Waif* find_waif(const World& world, std::uint64_t id);

// In order of id, whether reachable or not.
std::vector<Object*> all_anonymous(const World& world);
std::vector<Waif*> all_waifs(const World& world);

// Properties in a textdump's order: an object's own, then those of each of ancestors_of(). The
// hierarchy and its definitions must not change while this lives.
class DenseLayout {
 public:
  explicit DenseLayout(World& world) : world_(world) {}

  // The name of each position. If two ancestors define one name, the first hides the second.
  std::vector<Symbol> symbols(const Object& object);
  // A slot for every position, clear where the object has no value of its own.
  std::vector<Slot> slots(Object& object);

  // Those of symbols() that belong to the class's waifs.
  std::vector<Symbol> waif_properties(const Object& waif_class);
  // The waif's value for each of those, clear where it has none; empty if its class is invalid.
  std::vector<Value> waif_values(const Waif& waif);

 private:
  const std::vector<Symbol>& inherited(const Object& object);

  World& world_;
  std::unordered_map<const Shape*, std::vector<Symbol>> inherited_;
};

}  // namespace mood
