#include "db/world/property_definitions.h"

#include <algorithm>

#include "db/world/invalidation.h"
#include "db/world/lineage.h"
#include "db/world/properties.h"
#include "db/world/slot_edits.h"
#include "db/world/waifs.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

bool is_taken(World& world, const Lineage& lineage, std::string_view name) {
  const std::optional<Symbol> symbol = world.symbols().find(name);
  if (!symbol) {
    return false;
  }
  const std::span<Object* const> objects = lineage.objects();
  return is_builtin_property(*symbol) || find_property(world, *objects[0], *symbol) ||
         std::any_of(objects.begin(), objects.end(),
                     [&](Object* object) { return defines_property(*object, *symbol); });
}

std::vector<PropertyDefinition>& definitions_to_change(World& world, Object& object) {
  internals_of(world).undo.save_definitions(object);
  return editable_definitions(object).properties;
}

auto position_of(std::vector<PropertyDefinition>& definitions, Symbol symbol) {
  return std::find_if(definitions.begin(), definitions.end(),
                      [&](const PropertyDefinition& each) { return each.symbol == symbol; });
}

// Gives the root the slot that defines a property, and lets its descendants inherit the property.
void hand_down(World& world, Lineage& lineage, Slot slot, std::span<const Holding> renamed) {
  const Symbol symbol = slot.name;
  const std::vector<Holding> before = lineage.holdings(symbol, {});
  put_slot(world, *lineage.objects()[0], std::move(slot));
  drop_waif_values(world, lineage.settle(symbol, {}, before, renamed), symbol);
}

struct Withdrawal {
  std::vector<Holding> holdings;  // What each object of the lineage had before.
  std::vector<ObjId> losers;      // The objects that lost their holding.
};

// Takes the root's defining slot away, and with it the descendants' holdings that came from the
// root.
Withdrawal withdraw(World& world, Lineage& lineage, Symbol symbol) {
  Object& root = *lineage.objects()[0];
  const Holding above = handed_down(world, root, symbol);
  Withdrawal withdrawal{.holdings = lineage.holdings(symbol, above)};
  erase_slot(world, root, symbol);
  withdrawal.losers = lineage.settle(symbol, above, withdrawal.holdings);
  return withdrawal;
}

}  // namespace

bool add_property(World& world, Object& object, const Value& name, Value value, ObjId owner,
                  std::uint8_t perms) {
  Lineage lineage = Lineage::without_doomed(world, object);
  if (is_taken(world, lineage, name.view())) {
    return false;
  }
  invalidate_all(world, lineage.doomed());
  const Symbol symbol = world.symbols().intern(name.view());
  definitions_to_change(world, object).push_back({name, symbol});
  hand_down(world, lineage,
            {.value = std::move(value),
             .perms = perms,
             .defined_here = true,
             .name = symbol,
             .owner = (perms & kPropertyChown) != 0 ? object.owner : owner},
            {});
  internals_of(world).shapes.renew_below(object);
  return true;
}

bool rename_property(World& world, Object& object, Symbol symbol, const Value& name) {
  if (!defines_property(object, symbol)) {
    return false;
  }
  if (world.symbols().find(name.as_str()) != symbol) {
    Lineage lineage(world, object);
    if (is_taken(world, lineage, name.view())) {
      return false;
    }
    const Symbol new_symbol = world.symbols().intern(name.view());
    Slot slot = *object.own_slot(symbol);
    slot.name = new_symbol;
    const Withdrawal old = withdraw(world, lineage, symbol);
    hand_down(world, lineage, std::move(slot), old.holdings);
    rename_waif_values(world, old.losers, symbol, new_symbol);
    internals_of(world).shapes.renew_below(object);
  }
  *position_of(definitions_to_change(world, object), symbol) = {
      name, world.symbols().intern(name.view())};
  return true;
}

bool delete_property(World& world, Object& object, Symbol symbol) {
  if (!defines_property(object, symbol)) {
    return false;
  }
  Lineage lineage = Lineage::without_doomed(world, object);
  invalidate_all(world, lineage.doomed());
  drop_waif_values(world, withdraw(world, lineage, symbol).losers, symbol);
  std::vector<PropertyDefinition>& definitions = definitions_to_change(world, object);
  definitions.erase(position_of(definitions, symbol));
  internals_of(world).shapes.renew_below(object);
  return true;
}

void set_property_info(World& world, Object& object, Symbol symbol, ObjId owner,
                       std::uint8_t perms) {
  const std::optional<Property> old = find_property(world, object, symbol);
  if (!old || (old->owner == owner && old->perms == perms)) {
    return;
  }
  Lineage lineage(world, object);
  const Holding above = handed_down(world, object, symbol);
  const std::vector<Holding> before = lineage.holdings(symbol, above);
  put_slot(world, object,
           {.value = before[0].value,
            .perms = perms,
            .defined_here = defines_property(object, symbol),
            .name = symbol,
            .owner = owner});
  lineage.settle(symbol, above, before);
  internals_of(world).shapes.renew_below(object);
}

}  // namespace mood
