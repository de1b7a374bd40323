#include "server/history/restoring/definition_restorer.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "db/value/print.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/reinstatement.h"
#include "server/history/restoring/identical.h"

namespace mood {

namespace {

using PlacedProperties = std::map<std::size_t, const PastProperties::value_type*>;

// Those that the object defined, by their positions.
PlacedProperties defined_in_order(const PastProperties& past) {
  PlacedProperties placed;
  for (const auto& entry : past) {
    if (entry.second.is_defined_here) {
      placed[entry.second.position] = &entry;
    }
  }
  return placed;
}

std::vector<PropertyDefinition> copy_of_definitions(const Object& object) {
  return {definitions_of(object).begin(), definitions_of(object).end()};
}

}  // namespace

bool DefinitionRestorer::was_defined(Symbol symbol) const {
  const auto found = past_.find(symbol);
  return found != past_.end() && found->second.is_defined_here;
}

// Deleting a renamed property and adding it again would lose its descendants' values. A new name in
// the position of a missing one is taken for a renaming if it cannot have been added, since one of
// the old definitions follows it, or if it has the missing one's value.
void DefinitionRestorer::undo_renamings() {
  const std::vector<PropertyDefinition> present = copy_of_definitions(object_);
  const auto last_old = std::find_if(present.rbegin(), present.rend(),
                                     [&](const auto& each) { return was_defined(each.symbol); });
  const auto old_ones_end = static_cast<std::size_t>(present.rend() - last_old);
  for (const auto& [position, entry] : defined_in_order(past_)) {
    scene_.permit.check_time();
    const auto& [symbol, past] = *entry;
    if (position >= present.size() || was_defined(present[position].symbol) ||
        defines_property(object_, symbol) || past.own == nullptr) {
      continue;
    }
    const Slot& slot = *object_.own_slot(present[position].symbol);
    if (!scene_.permit.controls(slot.owner) || !scene_.permit.controls(past.owner) ||
        !scene_.permit.may_call("set_property_info")) {
      continue;
    }
    const bool is_renamed =
        position < old_ones_end || (past.own->entities.empty() && !past.own->is_forgotten &&
                                    is_identical(slot.value, values_.value(*past.own)));
    if (is_renamed && rename_property(scene_.world, object_, slot.name, values_.name(past.name))) {
      scene_.change("." + shortened(present[position].name.view()) + ": renamed to ." +
                    shortened(past.name));
    }
  }
}

void DefinitionRestorer::remove(Symbol symbol) {
  scene_.permit.check_time();
  const Slot& slot = *object_.own_slot(symbol);
  const auto definition = std::ranges::find(definitions_of(object_), symbol,  //
                                            &PropertyDefinition::symbol);
  const std::string part = "." + shortened(definition->name.view());
  if (!scene_.permit.controls(slot.owner)) {
    scene_.leave(part, kTakesWizard);
    left_out_.insert(symbol);
    return;
  }
  scene_.permit.require_call("delete_property");
  scene_.change(part + ": removed, with its value " + glimpse(slot.value));
  std::vector<ObjId> losers;
  for (const Object* below : descendants_of(scene_.world, object_)) {
    if (const Slot* own = below->own_slot(symbol); own != nullptr && !own->value.is(Type::Clear)) {
      losers.push_back(below->id);
    }
  }
  if (!losers.empty()) {
    scene_.note("the values of " + part + " on " + some_of(losers) +
                " go with it; after an undo, restore those objects too");
  }
  delete_property(scene_.world, object_, symbol);
}

void DefinitionRestorer::remove_later_ones() {
  undo_renamings();
  for (const PropertyDefinition& definition : copy_of_definitions(object_)) {
    if (!was_defined(definition.symbol)) {
      remove(definition.symbol);
    }
  }
}

void DefinitionRestorer::refuse_clash(Symbol symbol, const PastProperty& property) const {
  const std::string start = "." + shortened(property.name) + " cannot be defined again, as ";
  for (const auto relatives_of : {ancestors_of, descendants_of}) {
    for (const Object* other : relatives_of(scene_.world, object_)) {
      if (!defines_property(*other, symbol)) {
        continue;
      }
      const bool is_above = relatives_of == ancestors_of;
      const bool is_whole = scene_.request.subject.part == Subject::Part::Whole;
      const std::string_view way = is_above ? "parents" : "new";
      RestoreScene::refuse(
          start + (is_above ? "its ancestor " : "its descendant ") + to_literal(other->id) +
              " now defines that name; rename or remove that property, or restore " +
              to_literal(other->id) + " first" +
              (is_whole ? ", or use " + scene_.request.spell(way) : ""),
          is_whole ? std::vector{way} : std::vector<std::string_view>());
    }
  }
  RestoreScene::refuse(start + "a built-in property or an anonymous descendant's has that name");
}

bool DefinitionRestorer::add(Symbol symbol, const PastProperty& property) {
  scene_.permit.check_time();
  const std::string part = "." + shortened(property.name);
  const bool is_forgotten = property.own == nullptr || property.own->is_forgotten;
  if (is_forgotten || !scene_.permit.controls(property.owner) ||
      !values_.may_revive_all_in(*property.own)) {
    scene_.leave(part, is_forgotten ? kWasForgotten : kTakesWizard);
    left_out_.insert(symbol);
    return false;
  }
  scene_.permit.require_call("add_property");
  const ObjId owner = scene_.owner_for(part, property.owner, std::nullopt);
  if (!add_property(scene_.world, object_, values_.name(property.name), 0, owner, property.perms)) {
    refuse_clash(symbol, property);
  }
  if (added_.empty() && children_of(object_).is_true()) {
    scene_.note(
        "its descendants' own values of a property that is defined again come back only when each "
        "of them is restored");
  }
  added_.insert(symbol);
  return true;
}

void DefinitionRestorer::add_in_place(Symbol symbol, const PastProperty& property) {
  if (add(symbol, property)) {
    std::vector<PropertyDefinition> definitions = copy_of_definitions(object_);
    const auto place =
        static_cast<std::ptrdiff_t>(std::min(property.position, definitions.size() - 1));
    std::rotate(definitions.begin() + place, definitions.end() - 1, definitions.end());
    arrange_definitions(scene_.world, object_, std::move(definitions));
  }
}

void DefinitionRestorer::add_missing_ones() {
  for (const auto& [position, entry] : defined_in_order(past_)) {
    if (!defines_property(object_, entry->first)) {
      add(entry->first, entry->second);
    }
  }
  put_in_order();
}

// Any that it did not have then, and must keep, go last.
void DefinitionRestorer::put_in_order() {
  std::vector<PropertyDefinition> wanted = copy_of_definitions(object_);
  const auto position = [&](const PropertyDefinition& each) {
    return was_defined(each.symbol) ? past_.at(each.symbol).position : SIZE_MAX;
  };
  bool differs = !std::ranges::is_sorted(wanted, {}, position);
  if (differs && added_.empty()) {
    scene_.change("the order of its properties");
  }
  std::multimap<std::size_t, PropertyDefinition> placed;
  for (const PropertyDefinition& each : wanted) {
    placed.emplace(position(each), each);
  }
  std::ranges::transform(placed, wanted.begin(), [](const auto& entry) { return entry.second; });
  for (PropertyDefinition& each : wanted) {
    if (was_defined(each.symbol) && each.name.view() != past_.at(each.symbol).name &&
        scene_.permit.controls(object_.own_slot(each.symbol)->owner) &&
        scene_.permit.may_call("set_property_info")) {
      const std::string_view name = past_.at(each.symbol).name;
      scene_.change("." + shortened(each.name.view()) + ": renamed to ." + shortened(name));
      each.name = values_.name(name);
      differs = true;
    }
  }
  if (differs) {
    arrange_definitions(scene_.world, object_, std::move(wanted));
  }
}

}  // namespace mood
