#include "server/history/restoring/value_restorer.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "db/dialect/differences.h"
#include "db/value/print.h"
#include "db/world/lineage.h"
#include "db/world/property_definitions.h"
#include "server/history/restoring/identical.h"
#include "vm/builtins/objects/arguments.h"

namespace mood {

namespace {

std::string property_part(const PastProperty& past) {
  return "." + shortened(past.name);
}

Value property_terms(ObjId owner, std::uint8_t perms) {
  return Value::list_of({owner, spell_perms(perms, "rwc")});
}

}  // namespace

const PastProperty* missing_secret(World& world, const PastProperties& past, Object& object) {
  for (const auto& [symbol, property] : past) {
    if (property.own != nullptr && property.own->is_forgotten) {
      const std::optional<Property> present = find_property(world, object, symbol);
      if (!present || present->is_clear || !present->value->is_true()) {
        return &property;
      }
    }
  }
  return nullptr;
}

bool ValueRestorer::may_clear(const Property& present) const {
  const Permit& permit = scene_.permit;
  return permit.may_write(present.owner, present.perms) && permit.may_call("clear_property") &&
         (!scene_.world.dialect().only_owner_clears || permit.controls(present.owner));
}

void ValueRestorer::clear(Symbol symbol) {
  const std::optional<Property> present = find_property(scene_.world, object_, symbol);
  if (!present || present->is_clear) {
    return;
  }
  const std::string part = "." + shortened(scene_.world.symbols().name(symbol));
  if (!may_clear(*present) || !scene_.permit.may_read(present->owner, present->perms)) {
    scene_.leave(part, kTakesWizard);
    return;
  }
  scene_.change(part + ": " + transition(*present->value, Value::clear()));
  clear_property(scene_.world, object_, symbol);
}

void ValueRestorer::restore_value(Symbol symbol, const PastProperty& past,
                                  const Property& present) {
  const std::string part = property_part(past);
  if (past.is_clear()) {
    if (defines_property(object_, symbol)) {
      scene_.leave(part, "it was clear, and cannot be while the object itself defines it");
    } else {
      clear(symbol);
    }
    return;
  }
  const bool may_write = scene_.permit.may_write(present.owner, present.perms);
  const auto has_died = [&](std::uint64_t id) {
    const auto found = scene_.excerpt.entities.find(id);
    return found != scene_.excerpt.entities.end() && found->second.rows;
  };
  // Decoding the value makes its dead entities again, which must not be done for nothing.
  if (may_write ? !values_.may_revive_all_in(*past.own)
                : std::ranges::any_of(past.own->entities, has_died)) {
    scene_.leave(part, kTakesWizard);
    return;
  }
  const Value before = present.is_clear ? Value::clear() : *present.value;
  Value value = values_.value(*past.own);
  if (definitions_.added().contains(symbol)) {
    scene_.change(part + ": added, with the value " + glimpse(value));
  } else if (is_identical(before, value)) {
    return;
  } else if (!may_write) {
    scene_.leave(part, kTakesWizard);
    return;
  } else {
    scene_.change(part + ": " + transition(before, value));
  }
  set_property_value(scene_.world, object_, symbol, std::move(value));
}

// Terms that the object only inherited say nothing of another definer's property of that name, and
// are no reason to refuse if their owner is gone.
void ValueRestorer::restore_terms(Symbol symbol, const PastProperty& past,
                                  const Property& present) {
  if (past.own == nullptr) {
    const Object* definer = handed_down(scene_.world, object_, symbol).definer;
    if (definer == nullptr || definer->id != past.definer) {
      return;
    }
  }
  const std::string part = property_part(past);
  const ObjId owner = past.own == nullptr && scene_.loss_of(past.owner)
                          ? present.owner
                          : scene_.owner_for(part, past.owner, present.owner);
  if (owner == present.owner && past.perms == present.perms) {
    return;
  }
  const Permit& permit = scene_.permit;
  if (!permit.is_free() &&
      (owner != present.owner || !permit.may_write(present.owner, present.perms) ||
       !permit.may_call("set_property_info"))) {
    scene_.leave("the owner and permissions of " + part, kTakesWizard);
    return;
  }
  scene_.change(
      part + ": owner and permissions " +
      transition(property_terms(present.owner, present.perms), property_terms(owner, past.perms)));
  set_property_info(scene_.world, object_, symbol, owner, past.perms);
}

void ValueRestorer::restore(Symbol symbol, const PastProperty& past) {
  scene_.permit.check_time();
  if (definitions_.left_out().contains(symbol)) {
    return;
  }
  const std::optional<Property> present = find_property(scene_.world, object_, symbol);
  if (!present) {
    if (!past.is_clear()) {
      scene_.note(property_part(past) + " is not restored: it came from " +
                  to_literal(past.definer) + ", and no ancestor defines it any more");
    }
  } else if (past.own != nullptr && past.own->is_forgotten) {
    scene_.leave(property_part(past), kWasForgotten);
  } else if (!scene_.permit.may_read(past.owner, past.perms) ||
             !scene_.permit.may_read(present->owner, present->perms)) {
    // Even whether it differs is not theirs to learn.
    if (past.own != nullptr || object_.own_slot(symbol) != nullptr ||
        scene_.request.subject.part != Subject::Part::Whole) {
      scene_.leave(property_part(past), kTakesWizard);
    }
  } else {
    restore_value(symbol, past, *present);
    restore_terms(symbol, past, *present);
  }
}

void ValueRestorer::restore_all(const PastProperties& past) {
  std::vector<Symbol> later;
  for (const Slot& slot : object_.slots) {
    if (!slot.defined_here && !past.contains(slot.name)) {
      later.push_back(slot.name);
    }
  }
  for (const Symbol symbol : later) {
    scene_.permit.check_time();
    clear(symbol);
  }
  for (const auto& [symbol, property] : past) {
    restore(symbol, property);
  }
}

}  // namespace mood
