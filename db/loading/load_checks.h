// Checks the heads of a world that is being loaded, and turns given orders into ranks. Each throws
// InconsistentWorld.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/world/world.h"

namespace mood {

// The message begins with the object's number.
[[noreturn]] void reject(const Object& object, const std::string& cause);

// Whether its parents all exist. It throws if they are not objects, or one is there twice.
bool has_valid_parents(const World& world, const Object& object);
void check_locations(World& world);
// Every numbered object, with parents before their children.
std::vector<Object*> parents_first(World& world);

struct GivenOrders {
  // Before the objects are linked.
  void assign_ranks(World& world) const;
  // After: each list must have named exactly the objects that are there.
  void check(World& world) const;

  std::map<ObjId, std::vector<ObjId>> children;
  std::map<ObjId, std::vector<ObjId>> contents;
  std::optional<std::vector<ObjId>> players;
};

}  // namespace mood
