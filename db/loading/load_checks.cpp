#include "db/loading/load_checks.h"

#include <algorithm>
#include <string>
#include <unordered_set>

#include "db/loading/world_builder.h"
#include "db/value/print.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

std::size_t index_of(ObjId id) {
  return static_cast<std::size_t>(number(id));
}

// A topological sort of the numbered objects, under rules that one object comes before another.
class Precedence {
 public:
  explicit Precedence(World& world)
      : world_(world), followers_(world.objects().size()), blockers_(world.objects().size()) {}

  void add(ObjId earlier, ObjId later) {
    followers_[index_of(earlier)].push_back(later);
    ++blockers_[index_of(later)];
  }

  // Returns the objects in an order that obeys the rules, leaving out any that are in a loop or
  // come after one.
  std::vector<Object*> sort() {
    std::vector<Object*> order;
    for (const std::unique_ptr<Object>& object : world_.objects()) {
      if (object && !is_blocked(*object)) {
        order.push_back(object.get());
      }
    }
    for (std::size_t next = 0; next < order.size(); ++next) {
      for (const ObjId follower : followers_[index_of(order[next]->id)]) {
        if (--blockers_[index_of(follower)] == 0) {
          order.push_back(world_.find(follower));
        }
      }
    }
    return order;
  }

  // The objects that sort() left out. Call it after sort().
  std::vector<Object*> blocked() const {
    std::vector<Object*> objects;
    for (const std::unique_ptr<Object>& object : world_.objects()) {
      if (object && is_blocked(*object)) {
        objects.push_back(object.get());
      }
    }
    return objects;
  }

 private:
  bool is_blocked(const Object& object) const { return blockers_[index_of(object.id)] != 0; }

  World& world_;
  // By object number: the objects that must come after it, and how many that must come before it
  // have yet to be placed.
  std::vector<std::vector<ObjId>> followers_;
  std::vector<std::size_t> blockers_;
};

Object& listed(World& world, ObjId id, const std::string& list_name) {
  Object* object = world.find(id);
  if (object == nullptr) {
    throw InconsistentWorld(to_literal(id) + " is among " + list_name + " but does not exist");
  }
  return *object;
}

// An object has one `child_rank` for all its parents, so the parents' lists of children are merged
// into one order. If the lists contradict one another, the objects that cannot be placed go last,
// by number.
void rank_children(World& world, const std::map<ObjId, std::vector<ObjId>>& lists) {
  Precedence precedence(world);
  for (const auto& [parent, children] : lists) {
    const std::string list_name = "the children of " + to_literal(parent);
    for (std::size_t index = 0; index < children.size(); ++index) {
      listed(world, children[index], list_name);
      if (index > 0) {
        precedence.add(children[index - 1], children[index]);
      }
    }
  }
  Rank rank = 0;
  for (Object* object : precedence.sort()) {
    object->child_rank = ++rank;
  }
  for (Object* object : precedence.blocked()) {
    object->child_rank = ++rank;
  }
}

bool has_exactly(const Roster* roster, std::vector<ObjId> given) {
  std::vector<ObjId> actual;
  if (roster != nullptr) {
    for (const auto& [rank, id] : roster->entries()) {
      actual.push_back(id);
    }
  }
  std::sort(actual.begin(), actual.end());
  std::sort(given.begin(), given.end());
  return actual == given;
}

}  // namespace

void reject(const Object& object, const std::string& cause) {
  const std::string name = object.anon != nullptr
                               ? "anonymous object " + std::to_string(object.anon->id)
                               : to_literal(object.id);
  throw InconsistentWorld(name + " " + cause);
}

bool has_valid_parents(const World& world, const Object& object) {
  if (!object.parents.is(Type::Obj) && !object.parents.is(Type::List)) {
    reject(object, "has parents that are neither an object nor a list");
  }
  const std::span<const Value> parents = parents_in(object.parents);
  std::unordered_set<ObjId> seen;
  for (const Value& parent : parents) {
    if (!parent.is(Type::Obj)) {
      reject(object, "has a parent that is not an object");
    }
    if (parents.size() > 1 && !seen.insert(parent.as_obj()).second) {
      reject(object, "has " + to_literal(parent) + " as a parent twice");
    }
  }
  return std::all_of(parents.begin(), parents.end(),
                     [&](const Value& parent) { return world.find(parent) != nullptr; });
}

void check_locations(World& world) {
  Precedence precedence(world);
  for (const std::unique_ptr<Object>& object : world.objects()) {
    if (object && object->location != kNothing) {
      if (world.find(object->location) == nullptr) {
        reject(*object, "is in " + to_literal(object->location) + ", which does not exist");
      }
      precedence.add(object->location, object->id);
    }
  }
  precedence.sort();
  for (const Object* object : precedence.blocked()) {
    reject(*object, "is in a loop of locations");
  }
}

std::vector<Object*> parents_first(World& world) {
  Precedence precedence(world);
  for (const std::unique_ptr<Object>& object : world.objects()) {
    if (!object) {
      continue;
    }
    if (!has_valid_parents(world, *object)) {
      reject(*object, "has a parent that does not exist: " + to_literal(object->parents));
    }
    for (const Value& parent : parents_in(object->parents)) {
      precedence.add(parent.as_obj(), object->id);
    }
  }
  std::vector<Object*> order = precedence.sort();
  for (const Object* object : precedence.blocked()) {
    reject(*object, "has a loop among its ancestors");
  }
  return order;
}

void GivenOrders::assign_ranks(World& world) const {
  if (!children.empty()) {
    rank_children(world, children);
  }
  for (const auto& [place, list] : contents) {
    const std::string list_name = "the contents of " + to_literal(place);
    Rank rank = 0;
    for (const ObjId id : list) {
      listed(world, id, list_name).content_rank = rank;
      rank += kContentRankGap;
    }
  }
  Rank rank = 0;
  for (const ObjId id : players.value_or(std::vector<ObjId>())) {
    listed(world, id, "the players").player_rank = ++rank;
  }
}

void GivenOrders::check(World& world) const {
  for (const auto& [id, list] : children) {
    const Object& parent = *world.find(id);
    if (!has_exactly(parent.child_index ? &parent.child_index->children : nullptr, list)) {
      reject(parent, "lists children other than the objects whose parent it is");
    }
  }
  for (const auto& [id, list] : contents) {
    if (!has_exactly(world.find(id)->contents.get(), list)) {
      reject(*world.find(id), "lists contents other than the objects that are in it");
    }
  }
  if (players && !has_exactly(&internals_of(world).links.players(), *players)) {
    throw InconsistentWorld("the list of players differs from the objects with the player flag");
  }
}

}  // namespace mood
