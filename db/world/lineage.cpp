#include "db/world/lineage.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "db/dialect/differences.h"
#include "db/lookup/links.h"
#include "db/lookup/property_lookup.h"
#include "db/lookup/shapes.h"
#include "db/value/allocation.h"
#include "db/world/slot_edits.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

Holding inherit(const Holding& above, ObjId owner_if_chown) {
  const bool chowns = (above.perms & kPropertyChown) != 0;
  return {above.definer, chowns ? owner_if_chown : above.owner, above.perms};
}

Holding holding_of(Object& object, Symbol symbol, const Holding& above) {
  if (const Slot* slot = object.own_slot(symbol)) {
    return {slot->defined_here ? &object : above.definer, slot->owner, slot->perms, slot->value};
  }
  return inherit(above, object.inheriting_owner);
}

// Makes `wanted` the holding of an object that has no slot for the property. It adds a slot only if
// inheriting from `above` would give something else.
void impose(World& world, Object& object, Symbol symbol, const Holding& above,
            const Holding& wanted) {
  if (!wanted.value.is(Type::Clear) ||
      !wanted.has_same_terms(inherit(above, object.inheriting_owner))) {
    put_slot(world, object,
             {.value = wanted.value, .perms = wanted.perms, .name = symbol, .owner = wanted.owner});
  }
}

}  // namespace

Holding handed_down(World& world, const Object& object, Symbol symbol) {
  const RememberedProperty found = look_up_inherited(world.objects(), internals_of(world).shapes,
                                                     object, symbol, Sought::Definer);
  return {found.definer, found.inherited.owner, found.inherited.perms};
}

Lineage::Lineage(World& world, Object& root) : Lineage(world, root, false, {}) {}

Lineage Lineage::without_doomed(World& world, Object& root, std::span<const Value> spared) {
  return {world, root, world.dialect().invalidates_anonymous, spared};
}

Lineage::Lineage(World& world, Object& root, bool dooms, std::span<const Value> spared)
    : world_(world), objects_{&root}, parent_ends_{0} {
  if (root.child_index) {
    gather(root, dooms, spared);
  }
}

// A topological sort. The first loop counts each descendant's parents within the lineage, and the
// second places a descendant once all those parents have been placed.
void Lineage::gather(Object& root, bool dooms, std::span<const Value> spared) {
  const RefusalScope scope(Refusable::Anything);
  std::unordered_set<const Object*> survivors;
  for (const Value& anonymous : spared) {
    survivors.insert(world_.find(anonymous));
  }
  const auto is_doomed = [&](const Object* child) {
    return dooms && child->anon != nullptr && !survivors.contains(child);
  };
  struct Progress {
    std::size_t unplaced_parents = 0;
    std::size_t index = 0;
  };
  std::unordered_map<const Object*, Progress> members{{&root, {}}};
  for (std::vector<Object*> pending{&root}; !pending.empty();) {
    const Object* parent = pending.back();
    pending.pop_back();
    for (Object* child : all_children(world_.objects(), *parent)) {
      if (is_doomed(child)) {
        doomed_.push_back(child);
      } else if (members[child].unplaced_parents++ == 0) {
        pending.push_back(child);
      }
    }
  }
  for (std::size_t next = 0; next < objects_.size(); ++next) {
    for (Object* child : all_children(world_.objects(), *objects_[next])) {
      if (is_doomed(child)) {
        continue;
      }
      Progress& progress = members[child];
      if (--progress.unplaced_parents != 0) {
        continue;
      }
      progress.index = objects_.size();
      objects_.push_back(child);
      for (const Value& id : parents_in(child->parents)) {
        Object* parent = world_.find(id);
        const auto member = members.find(parent);
        parents_.push_back({parent, member == members.end() ? kOutside : member->second.index});
      }
      parent_ends_.push_back(parents_.size());
    }
  }
}

// The holding of the first parent of objects_[index] that has the property. `earlier` has the
// holdings of the objects before that index.
Holding Lineage::from_parents(std::size_t index, Symbol symbol,
                              std::span<const Holding> earlier) const {
  for (std::size_t at = parent_ends_[index - 1]; at < parent_ends_[index]; ++at) {
    const auto& [parent, parent_index] = parents_[at];
    Holding holding = parent_index != kOutside
                          ? earlier[parent_index]
                          : holding_of(*parent, symbol, handed_down(world_, *parent, symbol));
    if (holding.definer != nullptr) {
      return holding;
    }
  }
  return {};
}

std::vector<Holding> Lineage::holdings(Symbol symbol, const Holding& above) const {
  expect_block(objects_.size() * sizeof(Holding));
  std::vector<Holding> all;
  all.reserve(objects_.size());
  for (std::size_t index = 0; index < objects_.size(); ++index) {
    all.push_back(holding_of(*objects_[index], symbol,
                             index == 0 ? above : from_parents(index, symbol, all)));
  }
  return all;
}

std::vector<ObjId> Lineage::settle(Symbol symbol, const Holding& above,
                                   std::span<const Holding> before,
                                   std::span<const Holding> renamed) {
  expect_block(objects_.size() * sizeof(Holding));
  std::vector<ObjId> losers;
  std::vector<Holding> after;
  after.reserve(objects_.size());
  for (std::size_t index = 0; index < objects_.size(); ++index) {
    stop_if_out_of_memory();
    Object& object = *objects_[index];
    const Holding offered = index == 0 ? above : from_parents(index, symbol, after);
    const Slot* slot = object.own_slot(symbol);
    const bool keeps = before[index].definer == offered.definer;
    if (slot == nullptr || !(slot->defined_here || keeps)) {
      erase_slot(world_, object, symbol);
      if (!keeps && before[index].definer != nullptr && object.anon == nullptr) {
        losers.push_back(object.id);
      }
      if (offered.definer != nullptr) {
        const bool carries = !renamed.empty() && renamed[index].definer == offered.definer;
        const Holding fresh = carries ? renamed[index] : inherit(offered, object.owner);
        impose(world_, object, symbol, offered, keeps ? before[index] : fresh);
      }
    }
    after.push_back(holding_of(object, symbol, offered));
  }
  std::sort(losers.begin(), losers.end());
  return losers;
}

}  // namespace mood
