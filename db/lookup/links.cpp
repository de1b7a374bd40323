#include "db/lookup/links.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"
#include "db/lookup/shapes.h"

namespace mood {

std::vector<Object*> all_children(const ObjectTable& objects, const Object& object) {
  std::vector<Object*> children;
  if (object.child_index) {
    for (const auto& [rank, id] : object.child_index->children.entries()) {
      children.push_back(objects.find(id));
    }
    for (const auto& [id, child] : object.child_index->anonymous_children) {
      children.push_back(child);
    }
  }
  return children;
}

void Links::link(Object& object) {
  link_parents(object);
  link_location(object);
  link_player(object);
  note_owner(object, object.owner);
  note_owner(object, object.inheriting_owner);
}

void Links::unlink(Object& object) {
  unlink_parents(object);
  unlink_location(object);
  unlink_player(object);
}

void Links::link_parents(Object& object) {
  MOOD_ASSERT(!is_linked(object));
  for (const Value& parent : parents_in(object.parents)) {
    ChildIndex& index = child_index_of(*objects_.find(parent));
    if (object.anon != nullptr) {
      index.anonymous_children.emplace(object.anon->id, &object);
    } else {
      index.children.insert(object.child_rank, object.id);
    }
  }
  last_rank_ = std::max(last_rank_, object.child_rank);
  shapes_.attach(object);
}

void Links::unlink_parents(Object& object) {
  MOOD_ASSERT(is_linked(object));
  for (const Value& parent : parents_in(object.parents)) {
    ChildIndex& index = *objects_.find(parent)->child_index;
    if (object.anon != nullptr) {
      index.anonymous_children.erase(object.anon->id);
    } else {
      index.children.erase(object.child_rank, object.id);
    }
  }
  shapes_.detach(object);
}

void Links::link_location(Object& object) {
  if (Object* place = objects_.find(object.location)) {
    if (!place->contents) {
      place->contents = std::make_unique<Roster>();
    }
    place->contents->insert(object.content_rank, object.id);
  }
}

void Links::unlink_location(Object& object) {
  if (Object* place = objects_.find(object.location)) {
    place->contents->erase(object.content_rank, object.id);
  }
}

void Links::link_player(const Object& object) {
  if (object.has(kPlayerFlag) && object.anon == nullptr) {
    players_.insert(object.player_rank, object.id);
    last_rank_ = std::max(last_rank_, object.player_rank);
  }
}

void Links::unlink_player(const Object& object) {
  if (object.has(kPlayerFlag) && object.anon == nullptr) {
    players_.erase(object.player_rank, object.id);
  }
}

}  // namespace mood
