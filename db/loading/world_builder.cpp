#include "db/loading/world_builder.h"

#include <algorithm>
#include <deque>
#include <string>
#include <unordered_map>
#include <utility>

#include "db/loading/load_checks.h"
#include "db/loading/thinner.h"
#include "db/loading/world_reader.h"
#include "db/objects/prepositions.h"
#include "db/value/blank.h"
#include "db/value/print.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

// The object table has a place for every number up to the highest, so a huge number in a damaged
// file must be refused rather than allocated for.
constexpr Int kMaxLoadedNumber = (Int{1} << 28) - 1;
// These limits leave room for later ids and ranks to count on from the loaded ones without
// overflow.
constexpr std::uint64_t kMaxEntityId = std::uint64_t{1} << 62;
constexpr Rank kMaxRank = Rank{1} << 61;

// A value for a waif's property that is known only by its index, kept until finish().
struct WaifValue {
  std::uint64_t waif = 0;
  std::size_t index = 0;
  Value value;
};

std::string quoted(World& world, Symbol symbol) {
  return to_literal(world.symbols().name(symbol));
}

void check_head(const Object& object) {
  if (!object.name.is(Type::Str)) {
    reject(object, "has a name that is not a string");
  }
  for (const Rank rank : {object.child_rank, object.content_rank, object.player_rank}) {
    if (rank < -kMaxRank || rank > kMaxRank) {
      reject(object, "has a rank out of range");
    }
  }
}

// Gives each slot the owner and permissions that the object inherits, and adds it.
void add_overrides(World& world, Object& object, std::vector<Slot> slots) {
  for (Slot& slot : slots) {
    const InheritedProperty inherited = inherited_property(world, object, slot.name);
    slot.perms = inherited.perms;
    slot.owner = (slot.perms & kPropertyChown) != 0 ? object.inheriting_owner : inherited.owner;
    object.slots.push_back(std::move(slot));
  }
}

// Sorts and checks the object's slots, and builds its `slot_mask`.
void index_slots(World& world, Object& object) {
  std::vector<Slot>& slots = object.slots;
  std::sort(slots.begin(), slots.end(),
            [](const Slot& left, const Slot& right) { return left.name < right.name; });
  slots.shrink_to_fit();
  for (std::size_t index = 0; index < slots.size(); ++index) {
    Slot& slot = slots[index];
    if (index > 0 && slots[index - 1].name == slot.name) {
      reject(object, "has two values for the property " + quoted(world, slot.name));
    }
    if (slot.value.is(Type::None)) {
      reject(object, "has no proper value for the property " + quoted(world, slot.name));
    }
    slot.journaled = false;
    slot.defined_here = false;
    object.slot_mask |= Object::mask_bit(slot.name);
    internals_of(world).links.note_owner(object, slot.owner);
  }
}

// Sets `defined_here`, and checks that each definition has a value.
void mark_definitions(Object& object) {
  for (const PropertyDefinition& definition : definitions_of(object)) {
    Slot* slot = object.own_slot(definition.symbol);
    if (slot == nullptr || slot->value.is(Type::Clear)) {
      reject(object, "defines " + to_literal(definition.name) + " but has no value for it");
    }
    if (std::exchange(slot->defined_here, true)) {
      reject(object, "defines " + to_literal(definition.name) + " twice");
    }
  }
}

void check_slots_are_defined(World& world, const Object& object) {
  for (const Slot& slot : object.slots) {
    if (!slot.defined_here && inherited_property(world, object, slot.name).value == nullptr) {
      reject(object, "has a value for " + quoted(world, slot.name) + ", which nothing defines");
    }
  }
}

// A waif whose class is gone is made invalid, and loses its values.
void check_waif(World& world, Waif& waif) {
  Object* waif_class = world.find(waif.class_id);
  if (waif_class == nullptr) {
    internals_of(world).entities.set_class(waif, kNothing);
    waif.properties.clear();
  }
  for (const WaifProperty& property : waif.properties) {
    const std::optional<Symbol> symbol = world.symbols().find_prefixed(property.name.as_str());
    if (!symbol || !find_property(world, *waif_class, *symbol)) {
      reject(*waif_class, "lacks a property that its waif " + std::to_string(waif.id) + " has");
    }
  }
}

// Appends the valid anonymous objects to `order`. One that has kInvalidFlag, or a parent that does
// not exist, is made invalid rather than treated as a fault in the world.
void append_valid_anonymous(World& world, std::vector<Object*>& order) {
  for (Object* object : all_anonymous(world)) {
    if (object->has(kInvalidFlag) || !has_valid_parents(world, *object)) {
      kept(*object->anon).release();
    } else {
      object->location = kNothing;
      order.push_back(object);
    }
  }
}

}  // namespace

struct WorldBuilder::Parts {
  Value entity(World& world, Type type, std::uint64_t id);

  std::deque<Value> entities;  // A reference to each, in the order in which they came up.
  std::unordered_map<const Object*, std::vector<Slot>> dense_slots;
  std::unordered_map<const Object*, std::vector<Slot>> overrides;
  GivenOrders orders;
  std::deque<WaifValue> waif_values;
  std::vector<Value> pending;
};

Value WorldBuilder::Parts::entity(World& world, Type type, std::uint64_t id) {
  if (id > kMaxEntityId) {
    throw InconsistentWorld("the entity id " + std::to_string(id) + " is out of range");
  }
  Entities& all = internals_of(world).entities;
  const auto anon = all.anons().find(id);
  const auto waif = all.waifs().find(id);
  if (anon == all.anons().end() && waif == all.waifs().end()) {
    return entities.emplace_back(type == Type::Anon ? all.make_anon(id) : all.make_waif(id));
  }
  Value known = anon != all.anons().end() ? Value(*anon->second) : Value(*waif->second);
  if (!known.is(type)) {
    throw InconsistentWorld("the entity " + std::to_string(id) +
                            " is both a waif and an anonymous object");
  }
  return known;
}

WorldBuilder::WorldBuilder(World& world) : world_(world), parts_(std::make_unique<Parts>()) {}

// The entities that nothing else holds are let go from the highest id down, so that they are
// finalized in the same order whatever form the world came from.
WorldBuilder::~WorldBuilder() {
  std::deque<Value>& entities = parts_->entities;
  std::erase_if(entities, [](const Value& entity) { return entity.block().refs > 1; });
  std::ranges::sort(entities, {}, [](const Value& entity) {
    return static_cast<const Entity&>(entity.block()).id;
  });
  while (!entities.empty()) {
    entities.pop_back();
  }
}

void WorldBuilder::set_max_object(ObjId id) {
  if (number(id) > kMaxLoadedNumber) {
    throw InconsistentWorld("the object number " + to_literal(id) + " is too high");
  }
  if (id > world_.max_object()) {
    internals_of(world_).objects.resize(static_cast<std::size_t>(number(id)) + 1);
  }
}

Object& WorldBuilder::add_object(ObjId id, ObjectHead head) {
  if (number(id) < 0 || world_.find(id) != nullptr) {
    throw InconsistentWorld(to_literal(id) +
                            (number(id) < 0 ? " cannot be an object" : " is there twice"));
  }
  set_max_object(id);
  Object& object = *(internals_of(world_).objects.place_of(id) = std::make_unique<Object>());
  object.id = id;
  assign_head(object, std::move(head));
  check_head(object);
  return object;
}

Object& WorldBuilder::add_anonymous(std::uint64_t id, ObjectHead head) {
  KeptAnon& anon = kept(parts_->entity(world_, Type::Anon, id).as_anon());
  if (anon.object != nullptr) {
    reject(*anon.object, "is there twice");
  }
  anon.hold(std::make_unique<Object>());
  assign_head(*anon.object, std::move(head));
  check_head(*anon.object);
  return *anon.object;
}

Value WorldBuilder::anonymous(std::uint64_t id) {
  return id == 0 ? invalid_anon() : parts_->entity(world_, Type::Anon, id);
}

Value WorldBuilder::waif(std::uint64_t id) {
  return parts_->entity(world_, Type::Waif, id);
}

void WorldBuilder::define_property(Object& object, Value name) {
  if (!name.is(Type::Str)) {
    reject(object, "has a property whose name is not a string");
  }
  const Symbol symbol = world_.symbols().intern(name.view());
  editable_definitions(object).properties.push_back({std::move(name), symbol});
}

void WorldBuilder::add_verb(Object& object, Verb verb) {
  if (!verb.names.is(Type::Str)) {
    reject(object, "has a verb whose name is not a string");
  }
  if (verb.preposition < kAnyPreposition || verb.preposition >= kPrepositionCount ||
      std::max(verb.direct, verb.indirect) > ArgumentSpec::This) {
    reject(object, "has unknown arguments for the verb " + to_literal(verb.names));
  }
  internals_of(world_).links.note_owner(object, verb.owner);
  editable_definitions(object).verbs.push_back(std::move(verb));
}

void WorldBuilder::add_slot(Object& object, Symbol name, Value value, ObjId owner,
                            std::uint8_t perms) {
  object.slots.push_back({.value = std::move(value), .perms = perms, .name = name, .owner = owner});
}

void WorldBuilder::add_override(Object& object, Symbol name, Value value) {
  parts_->overrides[&object].push_back({.value = std::move(value), .name = name});
}

void WorldBuilder::set_dense_slots(Object& object, std::vector<Slot> slots) {
  parts_->dense_slots[&object] = std::move(slots);
}

void WorldBuilder::order_children(Object& object, std::vector<ObjId> children) {
  if (object.anon == nullptr) {
    parts_->orders.children[object.id] = std::move(children);
  }
}

void WorldBuilder::order_contents(Object& object, std::vector<ObjId> contents) {
  if (object.anon == nullptr) {
    parts_->orders.contents[object.id] = std::move(contents);
  }
}

void WorldBuilder::order_players(std::vector<ObjId> players) {
  parts_->orders.players = std::move(players);
}

void WorldBuilder::add_waif(std::uint64_t id, ObjId class_id, ObjId owner, bool finalized) {
  KeptWaif& added = kept(waif(id).as_waif());
  internals_of(world_).entities.set_class(added, class_id);
  added.owner = owner;
  added.finalized = finalized;
}

// The value is dropped if it is blank, or the waif has one of that name already.
void WorldBuilder::set_waif_property(std::uint64_t id, std::string_view name, Value value) {
  const Symbol symbol = world_.symbols().intern(kWaifPrefix + std::string(name));
  const Value& unprefixed = world_.symbols().unprefixed(symbol);
  std::vector<WaifProperty>& properties = waif(id).as_waif().properties;
  const auto is_same = [&](const WaifProperty& each) { return each.name.shares(unprefixed); };
  if (!is_blank(value) && std::ranges::none_of(properties, is_same)) {
    properties.push_back({unprefixed, std::move(value)});
  }
}

void WorldBuilder::set_dense_waif_property(std::uint64_t id, std::size_t index, Value value) {
  parts_->waif_values.push_back({waif(id).as_waif().id, index, std::move(value)});
}

void WorldBuilder::queue_finalization(Value entity) {
  const bool is_kept = (entity.is(Type::Anon) && entity.as_anon().keeper != nullptr) ||
                       (entity.is(Type::Waif) && entity.as_waif().keeper != nullptr);
  if (is_kept) {
    parts_->pending.push_back(std::move(entity));
  }
}

std::vector<Misfit> WorldBuilder::finish() {
  check_locations(world_);
  std::vector<Object*> order = parents_first(world_);
  append_valid_anonymous(world_, order);
  parts_->orders.assign_ranks(world_);
  Thinner thinner(world_);
  for (Object* object : order) {
    internals_of(world_).links.link(*object);
    auto dense = parts_->dense_slots.extract(object);
    if (dense) {
      thinner.thin(*object, std::move(dense.mapped()));
    }
    if (auto overrides = parts_->overrides.extract(object)) {
      add_overrides(world_, *object, std::move(overrides.mapped()));
    }
    index_slots(world_, *object);
    mark_definitions(*object);
    if (!dense) {
      check_slots_are_defined(world_, *object);
    }
  }
  parts_->orders.check(world_);
  for (WaifValue& given : parts_->waif_values) {
    thinner.place_waif_value(*find_waif(world_, given.waif), given.index, std::move(given.value));
  }
  for (const auto& [id, each] : internals_of(world_).entities.waifs()) {
    check_waif(world_, *each);
  }
  std::vector<Value>& arrivals = internals_of(world_).entities.queue().arrivals;
  arrivals.insert(arrivals.end(), parts_->pending.rbegin(), parts_->pending.rend());
  *parts_ = {.entities = std::move(parts_->entities)};
  return thinner.take_misfits();
}

}  // namespace mood
