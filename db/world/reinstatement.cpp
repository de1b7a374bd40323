#include "db/world/reinstatement.h"

#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/world/world_internals.h"

namespace mood {

void make_room_for(World& world, ObjId id) {
  if (id > world.max_object()) {
    internals_of(world).undo.save_max_object();
    internals_of(world).objects.resize(static_cast<std::size_t>(number(id)) + 1);
  }
}

void reinstate_child_rank(World& world, Object& object, Rank rank) {
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink_parents(object);
  object.child_rank = rank;
  internals_of(world).links.link_parents(object);
  internals_of(world).shapes.renew_below(object);
}

void reinstate_arrival(World& world, Object& object, Rank rank, LastMove last_move) {
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink_location(object);
  object.content_rank = rank;
  object.last_move = last_move;
  internals_of(world).links.link_location(object);
}

void reinstate_player_rank(World& world, Object& object, Rank rank) {
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink_player(object);
  object.player_rank = rank;
  internals_of(world).links.link_player(object);
}

void set_inheriting_owner(World& world, Object& object, ObjId owner) {
  internals_of(world).undo.save_head(object);
  object.inheriting_owner = owner;
  internals_of(world).links.note_owner(object, owner);
}

void arrange_definitions(World& world, Object& object,
                         std::vector<PropertyDefinition> definitions) {
  MOOD_ASSERT(definitions.size() == definitions_of(object).size());
  internals_of(world).undo.save_definitions(object);
  editable_definitions(object).properties = std::move(definitions);
}

void set_verbs(World& world, Object& object, std::vector<Verb> verbs) {
  for (const Verb& verb : verbs) {
    verb.compiled = {};
    internals_of(world).links.note_owner(object, verb.owner);
  }
  internals_of(world).undo.save_verbs(object);
  editable_definitions(object).verbs = std::move(verbs);
  internals_of(world).shapes.reshape(object);
}

void add_waif_value(World& world, Waif& waif, Symbol symbol, Value value) {
  internals_of(world).undo.save_waif(waif);
  waif.properties.push_back({world.symbols().unprefixed(symbol), std::move(value)});
}

}  // namespace mood
