// Checks the parents and locations in a world that is being loaded, and turns ordered lists of
// objects into ranks. Each function throws InconsistentWorld if it finds a fault.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Throws InconsistentWorld, with a message of the object's number (or anonymous id) and then
// `cause`.
[[noreturn]] void reject(const Object& object, const std::string& cause);

// Whether the object's parents all exist. It throws if they are not objects, or one is listed
// twice.
bool has_valid_parents(const World& world, const Object& object);
// Checks that every location exists, and that no object is inside itself.
void check_locations(World& world);
// Every numbered object, with parents before their children.
std::vector<Object*> parents_first(World& world);

// The lists that were given to WorldBuilder's order_children(), order_contents() and
// order_players().
struct GivenOrders {
  // Gives the listed objects ranks in the lists' order. Call it before the objects are linked.
  void assign_ranks(World& world) const;
  // Checks that each list named exactly the objects that are there. Call it after they are linked.
  void check(World& world) const;

  std::map<ObjId, std::vector<ObjId>> children;
  std::map<ObjId, std::vector<ObjId>> contents;
  std::optional<std::vector<ObjId>> players;
};

}  // namespace mood
