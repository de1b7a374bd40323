#include "db/world/hierarchy.h"

#include <algorithm>
#include <unordered_set>

#include "db/lookup/ancestor_walk.h"
#include "db/world/invalidation.h"
#include "db/world/lineage.h"
#include "db/world/properties.h"
#include "db/world/waifs.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

void report(const StepReport& on_steps, std::size_t steps) {
  if (on_steps) {
    on_steps(steps);
  }
}

bool has_children(const Object& object) {
  return object.child_index && !object.child_index->children.empty();
}

bool has_repeats(std::span<const Value> parents) {
  std::unordered_set<ObjId> seen;
  return !std::all_of(parents.begin(), parents.end(),
                      [&](const Value& parent) { return seen.insert(parent.as_obj()).second; });
}

bool are_anonymous_children(const World& world, const Object& parent,
                            std::span<const Value> children) {
  std::unordered_set<const Object*> seen;
  return std::ranges::all_of(children, [&](const Value& child) {
    const Object* object = child.is(Type::Anon) ? world.find(child) : nullptr;
    return object != nullptr && parent.child_index &&
           parent.child_index->anonymous_children.contains(object->anon->id) &&
           seen.insert(object).second;
  });
}

// The symbols of all the properties that `parents` and their ancestors define. They are sorted, so
// a name that is defined twice shows as two equal neighbours.
std::vector<Symbol> inherited_symbols(const World& world, const Value& parents) {
  std::vector<Symbol> symbols;
  AncestorWalk walk(world.objects(), parents);
  while (const Object* ancestor = walk.next()) {
    for (const PropertyDefinition& definition : definitions_of(*ancestor)) {
      symbols.push_back(definition.symbol);
    }
  }
  std::sort(symbols.begin(), symbols.end());
  return symbols;
}

bool has_clash(const std::vector<Symbol>& symbols) {
  return std::adjacent_find(symbols.begin(), symbols.end()) != symbols.end();
}

bool defines_any(const Lineage& lineage, const std::vector<Symbol>& symbols) {
  for (const Object* object : lineage.objects()) {
    for (const PropertyDefinition& definition : definitions_of(*object)) {
      if (std::binary_search(symbols.begin(), symbols.end(), definition.symbol)) {
        return true;
      }
    }
  }
  return false;
}

// Whether `target` is one of `parents` or an ancestor of one. A target with no numbered children
// cannot be a more distant ancestor, so it needs no walk.
bool reaches(const World& world, const Value& parents, const Object& target) {
  if (!has_children(target)) {
    const std::span<const Value> direct = parents_in(parents);
    return std::any_of(direct.begin(), direct.end(),
                       [&](const Value& parent) { return parent.as_obj() == target.id; });
  }
  AncestorWalk walk(world.objects(), parents);
  const Object* ancestor = walk.next();
  while (ancestor != nullptr && ancestor != &target) {
    ancestor = walk.next();
  }
  return ancestor != nullptr;
}

// Gives the lineage's root its new parents. Then it updates the root's and its descendants' slots
// for each property that is gained, lost, or handed down on different terms. `symbols` are the
// properties that the new ancestors define.
void reparent(World& world, Lineage& lineage, const Value& parents, std::vector<Symbol> symbols,
              const StepReport& on_steps) {
  Object& object = *lineage.objects()[0];
  const std::vector<Symbol> old_symbols = inherited_symbols(world, object.parents);
  report(on_steps, old_symbols.size());
  symbols.insert(symbols.end(), old_symbols.begin(), old_symbols.end());
  std::sort(symbols.begin(), symbols.end());
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
  std::vector<Holding> old_offers;
  old_offers.reserve(symbols.size());
  for (const Symbol symbol : symbols) {
    old_offers.push_back(handed_down(world, object, symbol));
  }

  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink_parents(object);
  object.parents = parents;
  object.child_rank = internals_of(world).links.next_rank();
  internals_of(world).links.link_parents(object);

  for (std::size_t index = 0; index < symbols.size(); ++index) {
    const Symbol symbol = symbols[index];
    const Holding offer = handed_down(world, object, symbol);
    if (!offer.has_same_terms(old_offers[index])) {
      report(on_steps, lineage.objects().size());
      const std::vector<Holding> before = lineage.holdings(symbol, old_offers[index]);
      drop_waif_values(world, lineage.settle(symbol, offer, before), symbol);
    }
  }
  internals_of(world).shapes.renew_below(object);
}

}  // namespace

bool can_inherit_from(World& world, const Value& parents) {
  const std::span<const Value> direct = parents_in(parents);
  return direct.size() <= 1 ||
         (!has_repeats(direct) && !has_clash(inherited_symbols(world, parents)));
}

Error change_parents(World& world, Object& object, const Value& parents, const StepReport& on_steps,
                     std::span<const Value> spared) {
  if (reaches(world, parents, object)) {
    return Error::RecMove;
  }
  std::vector<Symbol> symbols = inherited_symbols(world, parents);
  Lineage lineage = Lineage::without_doomed(world, object, spared);
  if (has_repeats(parents_in(parents)) || has_clash(symbols) || defines_any(lineage, symbols) ||
      !are_anonymous_children(world, object, spared)) {
    return Error::InvArg;
  }
  report(on_steps, lineage.objects().size() + symbols.size());
  invalidate_all(world, lineage.doomed());
  reparent(world, lineage, parents, std::move(symbols), on_steps);
  return Error::None;
}

Value children_of(const Object& object) {
  return object.child_index ? object.child_index->children.list() : Value::list_of();
}

std::vector<Object*> ancestors_of(const World& world, const Object& object) {
  std::vector<Object*> ancestors;
  AncestorWalk walk(world.objects(), object.parents);
  while (Object* ancestor = walk.next()) {
    ancestors.push_back(ancestor);
  }
  return ancestors;
}

std::vector<Object*> descendants_of(const World& world, const Object& object) {
  std::vector<Object*> descendants;
  std::vector<Object*> pending;
  std::unordered_set<const Object*> seen;
  const auto expand = [&](const Object& parent) {
    if (parent.child_index) {
      const auto& children = parent.child_index->children.entries();
      for (auto child = children.rbegin(); child != children.rend(); ++child) {
        pending.push_back(world.find(child->second));
      }
    }
  };
  for (expand(object); !pending.empty();) {
    Object* next = pending.back();
    pending.pop_back();
    if (parents_in(next->parents).size() == 1 || seen.insert(next).second) {
      descendants.push_back(next);
      expand(*next);
    }
  }
  return descendants;
}

bool is_a(const World& world, const Object& object, const Object& ancestor) {
  return &object == &ancestor || reaches(world, object.parents, ancestor);
}

Value players_of(World& world) {
  return internals_of(world).links.players().list();
}

void set_flag(World& world, Object& object, ObjectFlag flag, bool enabled) {
  if (object.has(flag) == enabled) {
    return;
  }
  internals_of(world).undo.save_head(object);
  if (flag == kPlayerFlag) {
    internals_of(world).links.unlink_player(object);
    object.player_rank = enabled ? internals_of(world).links.next_rank() : 0;
  }
  object.flags ^= flag;
  if (flag == kPlayerFlag) {
    internals_of(world).links.link_player(object);
  }
}

}  // namespace mood
