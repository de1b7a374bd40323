// The changes that putting back an object's earlier state needs, and that MOO code has no way to
// make. Callers check permissions.
#pragma once

#include <span>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Raises max_object() to `id`, if it is lower.
void make_room_for(World& world, ObjId id);

// Each gives the object a former place in a list that it is in: among the children of its parents,
// among the contents of its location, or among the players. No other member changes.
void reinstate_child_rank(World& world, Object& object, Rank rank);
void reinstate_arrival(World& world, Object& object, Rank rank, LastMove last_move);
void reinstate_player_rank(World& world, Object& object, Rank rank);

// See Object::inheriting_owner.
void set_inheriting_owner(World& world, Object& object, ObjId owner);
// `definitions` must define the very properties that the object defines. It gives their order and
// the case of their names.
void arrange_definitions(World& world, Object& object, std::vector<PropertyDefinition> definitions);
// Replaces all the object's verbs. Each is compiled again at its next call.
void set_verbs(World& world, Object& object, std::vector<Verb> verbs);

// Gives a waif a value that it does not have yet. Its class must have the property, whose name has
// the leading colon. The caller must see to it that no waif comes to hold itself.
void add_waif_value(World& world, Waif& waif, Symbol symbol, Value value);

}  // namespace mood
