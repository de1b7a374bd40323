// Lays out an object's properties as dense slots, in a textdump's order: those that the object
// defines, then those of each of ancestors_of().
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "db/world/world.h"

namespace mood {

// What an object has at one position, whether or not it has a slot for it.
struct SlotView {
  const Value* value = nullptr;  // Null if the property is clear.
  ObjId owner = kNothing;
  Symbol name{};
  std::uint8_t perms = 0;
  // An earlier position has the same name, as when two ancestors define it. No lookup reaches this
  // one.
  bool is_hidden = false;
};

// Each object's layout is made from its parents' layouts and not by looking names up, so the time
// for an object follows its number of properties, however far away their definers are. The layouts
// are kept, so no ancestor's parents, definitions or slots may change while this lives.
class DenseLayout {
 public:
  explicit DenseLayout(World& world) : world_(world) {}

  // Every position, as it would be if the object had no slots: clear, and with the owner and
  // permissions that it inherits. Its own definitions have only their names.
  std::vector<SlotView> bare_views(const Object& object);
  // Every position, with what the object's own slots say. A hidden one is always clear.
  std::vector<SlotView> slot_views(const Object& object);

  // The positions whose names start with kWaifPrefix: the properties of the class's waifs.
  const std::vector<SlotView>& waif_properties(const Object& waif_class);
  // The waif's value for each of waif_properties(), null where it has none. The result is empty if
  // the waif's class is invalid.
  std::vector<const Value*> waif_values(const Waif& waif);

 private:
  // One inherited property.
  struct Position {
    const Slot* definition = nullptr;
    const Slot* nearest = nullptr;  // The slot that gives the owner and permissions.
  };

  // Where a name first came up during one pass over a layout.
  struct Sighting {
    std::uint64_t pass = 0;
    const Slot* definition = nullptr;
  };

  void keep_layouts_above(const Object& object);
  std::vector<Position> from_parents(const Object& object);
  void drop_repeats(std::vector<Position>& positions);
  Sighting& sighting_of(Symbol name);

  World& world_;
  // What the objects of each shape inherit. Only parents' shapes are here: every object that has a
  // verb has a shape of its own, and a layout for each would take more memory than the objects do.
  std::unordered_map<const Shape*, std::vector<Position>> inherited_;
  std::unordered_map<const Object*, std::vector<SlotView>> waif_properties_;
  std::vector<Sighting> sightings_;  // By symbol.
  std::uint64_t pass_ = 0;
};

}  // namespace mood
