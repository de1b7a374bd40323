#include "server/history/restoring/past_values.h"

#include <algorithm>
#include <utility>

#include "db/loading/world_reader.h"
#include "db/store/reading/row_decoding.h"
#include "db/store/rows/columns.h"
#include "db/value/entity.h"
#include "db/value/list.h"
#include "db/world/creation.h"
#include "db/world/properties.h"
#include "db/world/reinstatement.h"
#include "db/world/waifs.h"

namespace mood {

namespace {

// The symbol of the class's property that a row of `waif_slots` is for, if the class still has it.
std::optional<Symbol> waif_symbol(World& world, Object& waif_class, const PastSlot& slot) {
  const std::optional<Symbol> symbol =
      world.symbols().find(kWaifPrefix + std::string(slot.row[kSubkey].bytes));
  return symbol && find_property(world, waif_class, *symbol) ? symbol : std::nullopt;
}

}  // namespace

Value successors_of_parents(const RestoreScene& scene, const PastObject& object) {
  const Value parents = parents_in_column(object.head.row[kHeadParents]);
  if (!parents.is(Type::List)) {
    return scene.successor(parents.as_obj());
  }
  Value successors = Value::list_of();
  for (const Value& parent : parents.as_list()) {
    list_append(successors, scene.successor(parent.as_obj()));
  }
  return successors;
}

PastValues::PastValues(const RestoreScene& scene)
    : scene_(scene),
      decoder_(scene.world.text(),
               [this](Type type, std::uint64_t id) { return entity(type, id); }),
      cells_(
          [&scene](Int id) {
            scene.permit.check_time();
            const auto found = scene.excerpt.nodes.find(id);
            return found != scene.excerpt.nodes.end() ? found->second.columns() : Row();
          },
          decoder_) {}

ObjectHead PastValues::head(const PastObject& object) {
  return head_in_row(object.head.row.columns(), cells_);
}

Verb PastValues::verb(const PastRow& row) {
  return verb_in_row(row.row.columns(), cells_);
}

Value PastValues::value(const PastSlot& slot) {
  return value_in_columns(slot.row.columns().last(kValueAndChecksum), cells_);
}

bool PastValues::may_revive(Type type, const PastObject& rows) const {
  const Permit& permit = scene_.permit;
  World& world = scene_.world;
  if (type == Type::Anon) {
    const Value parents = successors_of_parents(scene_, rows);
    return permit.controls(rows.head.row[kHeadOwner].object()) && permit.may_call("create") &&
           std::ranges::all_of(parents_in(parents), [&](const Value& id) {
             return world.find(id) == nullptr || permit.allows(*world.find(id), kAnonymousFlag);
           });
  }
  Object* waif_class = world.find(scene_.successor(rows.head.row[kWaifClass].object()));
  const auto may_set = [&](const PastSlot& slot) {
    const std::optional<Symbol> symbol = waif_symbol(world, *waif_class, slot);
    const auto property = symbol ? find_property(world, *waif_class, *symbol) : std::nullopt;
    return !property || (property->perms & kPropertyChown) != 0 ||
           (permit.may_read(property->owner, property->perms) &&
            permit.may_write(property->owner, property->perms));
  };
  return permit.controls(rows.head.row[kWaifOwner].object()) && permit.may_call("new_waif") &&
         (waif_class == nullptr || std::ranges::all_of(rows.slots, may_set));
}

bool PastValues::may_revive_all_in(const PastSlot& slot) {
  if (scene_.permit.is_free()) {
    return true;
  }
  std::set<std::uint64_t> seen;
  for (std::vector<std::uint64_t> pending = slot.entities; !pending.empty();) {
    scene_.permit.check_time();
    const auto found = scene_.excerpt.entities.find(pending.back());
    pending.pop_back();
    if (found == scene_.excerpt.entities.end()) {
      continue;
    }
    const auto& [id, past] = *found;
    if (!past.rows || approved_.contains(id) || !seen.insert(id).second) {
      continue;
    }
    if (!may_revive(past.type, *past.rows)) {
      return false;
    }
    for (const PastSlot& held : past.rows->slots) {
      pending.insert(pending.end(), held.entities.begin(), held.entities.end());
    }
  }
  approved_.merge(seen);
  return true;
}

Value PastValues::living_entity(Type type, std::uint64_t id) const {
  if (const Waif* waif = type == Type::Waif ? find_waif(scene_.world, id) : nullptr) {
    return *waif;
  }
  if (const Object* object = type == Type::Anon ? find_anonymous(scene_.world, id) : nullptr) {
    return object->reference();
  }
  RestoreScene::refuse("a waif or an anonymous object died while the past was read; try again");
}

Value PastValues::empty_waif(const PastObject& rows) const {
  const ObjId waif_class = rows.head.row[kWaifClass].object();
  if (scene_.loss_of(waif_class) || scene_.world.find(scene_.successor(waif_class)) == nullptr) {
    if (waif_class != kNothing) {
      scene_.note("a waif comes back invalid, as its class " + glimpse(waif_class) +
                  " is gone; restore that, and then this again");
    }
    return Value::none();
  }
  const ObjId owner = rows.head.row[kWaifOwner].object();
  return new_waif(scene_.world, scene_.successor(waif_class),
                  scene_.owner_for("a waif that it held", owner, std::nullopt));
}

Value PastValues::empty_anonymous(const PastObject& rows) const {
  const Value past_parents = parents_in_column(rows.head.row[kHeadParents]);
  const Value parents = successors_of_parents(scene_, rows);
  const auto is_lost = [&](const Value& id) {
    return scene_.loss_of(id.as_obj()) ||
           scene_.world.find(scene_.successor(id.as_obj())) == nullptr;
  };
  if (std::ranges::any_of(parents_in(past_parents), is_lost) ||
      !can_inherit_from(scene_.world, parents)) {
    scene_.note("an anonymous object comes back invalid, as it cannot inherit from " +
                glimpse(parents) + "; restore that, and then this again");
    return Value::none();
  }
  scene_.permit.spend_quota();
  const ObjId owner = rows.head.row[kHeadOwner].object();
  return create_anonymous(
      scene_.world, parents,
      scene_.owner_for("an anonymous object that it held", owner, std::nullopt));
}

Value PastValues::entity(Type type, std::uint64_t id) {
  if (const auto known = entities_.find(id); known != entities_.end()) {
    return known->second;
  }
  scene_.permit.check_time();
  const PastEntity& past = scene_.excerpt.entities.at(id);
  Value made = past.lives ? living_entity(type, id) : Value::none();
  if (past.rows) {
    made = type == Type::Waif ? empty_waif(*past.rows) : empty_anonymous(*past.rows);
    if (!made.is(Type::None)) {
      unfilled_.push_back({made, &*past.rows});
      ++revived_count_;
    }
  }
  if (made.is(Type::None)) {
    made = type == Type::Waif ? new_waif(scene_.world, kNothing, kNothing) : invalid_anon();
  }
  return entities_[id] = std::move(made);
}

std::optional<PastValues::Unfilled> PastValues::take_unfilled() {
  if (unfilled_.empty()) {
    return std::nullopt;
  }
  Unfilled next = std::move(unfilled_.back());
  unfilled_.pop_back();
  return next;
}

void PastValues::fill_waif(Waif& waif, const PastObject& rows) {
  for (const PastSlot& slot : rows.slots) {
    const std::optional<Symbol> symbol =
        waif_symbol(scene_.world, *scene_.world.find(waif.class_id), slot);
    if (symbol && !slot.is_forgotten) {
      add_waif_value(scene_.world, waif, *symbol, value(slot));
    } else {
      scene_.note("a waif's ." + shortened(slot.row[kSubkey].bytes) + " is not restored: " +
                  std::string(symbol ? kWasForgotten : "its class does not define it any more"));
    }
  }
}

}  // namespace mood
