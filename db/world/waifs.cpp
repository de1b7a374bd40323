#include "db/world/waifs.h"

#include <algorithm>
#include <unordered_set>

#include "db/entities/references.h"
#include "db/journal/journal.h"
#include "db/world/properties.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

// The properties that every waif has, and that none can change.
std::optional<Value> fixed_property(const Waif& waif, const Str& name) {
  const auto is = [&](std::string_view fixed) {
    return name.size() == fixed.size() && Text().equal(name.view(), fixed);
  };
  if (is("owner")) {
    return waif.owner;
  }
  if (is("class")) {
    return waif.class_id;
  }
  return is("wizard") || is("programmer") ? std::optional<Value>(0) : std::nullopt;
}

// The result of check_access(): an error, or else the property's name as waifs hold it and the
// class's value, which is the default.
struct Access {
  Error error = Error::None;
  const Value* name = nullptr;
  const Value* class_value = nullptr;
};

Access check_access(World& world, const Waif& waif, const Str& name, ObjId programmer,
                    PropertyPerm perm) {
  Object* waif_class = world.find(waif.class_id);
  if (waif_class == nullptr) {
    return {Error::InvInd};
  }
  const std::optional<Symbol> symbol = world.symbols().find_prefixed(name);
  if (!symbol) {
    return {Error::PropNf};
  }
  std::optional<Property> property = find_property(world, *waif_class, *symbol);
  if (!property) {
    return {Error::PropNf};
  }
  if ((property->perms & kPropertyChown) != 0) {
    property->owner = waif.owner;
  }
  if (!allows(world, *property, programmer, perm)) {
    return {Error::Perm};
  }
  return {Error::None, &world.symbols().unprefixed(*symbol), property->value};
}

// A waif's property names all come from SymbolTable::unprefixed(), as `name` must, so comparing
// their addresses is enough.
WaifProperty* own_property(Waif& waif, const Value& name) {
  for (WaifProperty& property : waif.properties) {
    if (property.name.shares(name)) {
      return &property;
    }
  }
  return nullptr;
}

// Whether `value` is the waif or contains it, so that storing it in the waif would make a cycle.
// This does not look inside anonymous objects: a cycle through one is left for collect_cycles().
bool holds_waif(const Value& value, const Waif& waif) {
  if (!is_holder(value) || (waif.refs == 1 && &value.block() != &waif)) {
    return false;
  }
  std::unordered_set<const Counted*> seen;
  for (std::vector<const Value*> pending{&value}; !pending.empty();) {
    const Value& next = *pending.back();
    pending.pop_back();
    if (&next.block() == &waif) {
      return true;
    }
    if (!next.is(Type::Anon) && (next.block().refs == 1 || seen.insert(&next.block()).second)) {
      for_each_held(next.type(), next.block(),
                    [&](const Value& held) { pending.push_back(&held); });
    }
  }
  return false;
}

// The waifs of the classes, in order of id. That way, the entities that they release are finalized
// in the same order every time the program runs.
std::vector<Waif*> waifs_of(World& world, std::span<const ObjId> classes) {
  const Entities& entities = internals_of(world).entities;
  std::vector<Waif*> found;
  if (std::none_of(classes.begin(), classes.end(),
                   [&](ObjId id) { return entities.waifs_by_class().contains(id); })) {
    return found;
  }
  for (const auto& [id, waif] : entities.waifs()) {
    if (std::binary_search(classes.begin(), classes.end(), waif->class_id)) {
      found.push_back(waif);
    }
  }
  std::sort(found.begin(), found.end(),
            [](const Waif* left, const Waif* right) { return left->id < right->id; });
  return found;
}

// Renames the value that each waif of the classes holds for `from`. The value is dropped instead if
// `new_name` is not a string, or the waif already has a value of that name.
void move_values(World& world, std::span<const ObjId> classes, Symbol from, const Value& new_name) {
  const Value& name = world.symbols().unprefixed(from);
  if (!name.is(Type::Str)) {
    return;
  }
  for (Waif* waif : waifs_of(world, classes)) {
    if (WaifProperty* property = own_property(*waif, name)) {
      internals_of(world).undo.save_waif(*waif);
      if (new_name.is(Type::Str) && own_property(*waif, new_name) == nullptr) {
        property->name = new_name;
      } else {
        waif->properties.erase(waif->properties.begin() + (property - waif->properties.data()));
      }
    }
  }
}

}  // namespace

Value new_waif(World& world, ObjId class_id, ObjId owner) {
  Value waif =
      internals_of(world).entities.make_waif(internals_of(world).entities.next_id(), class_id);
  waif.as_waif().owner = owner;
  internals_of(world).undo.note_created(waif.as_waif());
  return waif;
}

Error get_waif_property(World& world, Waif& waif, const Str& name, ObjId programmer,
                        Value& result) {
  if (std::optional<Value> fixed = fixed_property(waif, name)) {
    result = std::move(*fixed);
    return Error::None;
  }
  const Access access = check_access(world, waif, name, programmer, kPropertyRead);
  if (access.error == Error::None) {
    const WaifProperty* own = own_property(waif, *access.name);
    result = own != nullptr ? own->value : *access.class_value;
  }
  return access.error;
}

Error set_waif_property(World& world, Waif& waif, const Str& name, ObjId programmer, Value value) {
  if (fixed_property(waif, name)) {
    return Error::Perm;
  }
  const Access access = check_access(world, waif, name, programmer, kPropertyWrite);
  if (access.error != Error::None) {
    return access.error;
  }
  if (holds_waif(value, waif)) {
    return Error::RecMove;
  }
  internals_of(world).undo.save_waif(waif);
  if (WaifProperty* own = own_property(waif, *access.name)) {
    own->value = std::move(value);
  } else {
    waif.properties.push_back({*access.name, std::move(value)});
  }
  return Error::None;
}

Value* waif_property_to_edit(World& world, Waif& waif, const Str& name, ObjId programmer,
                             const Value& whole, std::vector<Value> keys, const Value& part) {
  const Access access = check_access(world, waif, name, programmer, kPropertyWrite);
  WaifProperty* own = access.error == Error::None ? own_property(waif, *access.name) : nullptr;
  if (own == nullptr || !own->value.shares(whole) || holds_waif(part, waif) ||
      holds_waif(keys.back(), waif)) {
    return nullptr;
  }
  if (!kept(waif).journaled) {
    if (!world.journal().prefers_parts_of(own->value)) {
      return nullptr;
    }
    world.journal().save_part(waif, static_cast<std::size_t>(own - waif.properties.data()),
                              {own->value, std::move(keys), world.text()});
  }
  return &own->value;
}

bool is_finalized(const Waif& waif) {
  return waif.keeper != nullptr && static_cast<const KeptWaif&>(waif).finalized;
}

void drop_waif_values(World& world, std::span<const ObjId> classes, Symbol symbol) {
  move_values(world, classes, symbol, Value::none());
}

void rename_waif_values(World& world, std::span<const ObjId> classes, Symbol from, Symbol to) {
  move_values(world, classes, from, world.symbols().unprefixed(to));
}

void invalidate_waifs(World& world, ObjId class_id) {
  for (Waif* waif : waifs_of(world, {&class_id, 1})) {
    internals_of(world).undo.save_waif(*waif);
    internals_of(world).entities.set_class(*waif, kNothing);
    waif->properties.clear();
  }
}

}  // namespace mood
