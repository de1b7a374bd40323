#include "vm/holdings/world_holders.h"

#include <string>

#include "db/entities/entities.h"
#include "db/objects/child_index.h"
#include "db/value/print.h"
#include "db/world/world.h"
#include "vm/holdings/footprint.h"
#include "vm/holdings/tally.h"
#include "vm/runtime/routine.h"

namespace mood::holdings {
namespace {

// A programmer chooses the names of properties and verbs, so they may be of any length.
constexpr std::size_t kLongestMemberName = 100;
// An entity's entry in the table that finds it by id: a node of three words, and a bucket.
constexpr std::size_t kEntityEntryBytes = 5 * sizeof(void*);

std::string title_of(const Object& object) {
  if (object.anon == nullptr) {
    return to_literal(object.id);
  }
  const std::span<const Value> parents = parents_in(object.parents);
  return "(anonymous child of " + to_literal(parents.empty() ? kNothing : parents.front()) + ")";
}

std::string member_title(const Object& object, char separator, std::string_view name) {
  return title_of(object).append(1, separator).append(name.substr(0, kLongestMemberName));
}

// The object's own record, with its entries in the lists of children and contents that it is in.
double head_bytes(const Object& object) {
  const std::size_t lists = parents_in(object.parents).size() + (object.location != kNothing);
  double bytes = allocated(sizeof(Object)) + block_share(object.parents) +
                 allocated(lists * (kNodeBytes + sizeof(Roster::Entry))) +
                 allocated((object.slots.capacity() - object.slots.size()) * sizeof(Slot));
  bytes += object.anon != nullptr ? allocated(sizeof(KeptAnon)) + kEntityEntryBytes : sizeof(void*);
  bytes += object.child_index ? allocated(sizeof(ChildIndex)) : 0;
  bytes += object.contents ? allocated(sizeof(Roster)) : 0;
  if (object.definitions) {
    bytes += allocated(sizeof(Definitions)) + allocated(object.definitions->properties) +
             allocated(object.definitions->verbs);
  }
  return bytes;
}

double verb_bytes(const Verb& verb) {
  return block_share(verb.names) + block_share(verb.source) +
         (verb.compiled ? routine_share(static_cast<const Routine&>(*verb.compiled)) : 0);
}

}  // namespace

bool count_object(Tally& tally, World& world, const Object& object) {
  const Place place = object.anon != nullptr ? Place::Anonymous : Place::Objects;
  const auto count_definition = [&](const PropertyDefinition& definition) {
    // The table of symbols has a second copy of the name.
    return tally.add(definition.name, block_share(definition.name));
  };
  const auto count_head = [&] {
    tally.add_bytes(head_bytes(object));
    tally.charge(object.owner, place, [&] { return title_of(object); });
    tally.add_bytes(block_share(object.name));
    tally.charge(object.owner, place, [&] { return member_title(object, '.', "name"); });
  };
  const auto count_slot = [&](const Slot& slot) {
    if (!tally.add(slot.value, sizeof(Slot))) {
      return false;
    }
    tally.charge(slot.owner, place,
                 [&] { return member_title(object, '.', world.symbols().name(slot.name)); });
    return true;
  };
  const auto count_verb = [&](const Verb& verb) {
    tally.add_bytes(verb_bytes(verb));
    tally.charge(verb.owner, place, [&] { return member_title(object, ':', verb.names.view()); });
    return true;
  };
  return tally.each(definitions_of(object), count_definition) && tally.once(count_head) &&
         tally.each(object.slots, count_slot) && tally.each(verbs_of(object), count_verb);
}

bool count_waif(Tally& tally, const Waif& waif) {
  const auto title = [&] { return "(waif of " + to_literal(waif.class_id) + ")"; };
  const auto count_head = [&] {
    tally.add_bytes(allocated(sizeof(KeptWaif)) + kEntityEntryBytes + allocated(waif.properties));
    tally.charge(waif.owner, Place::Waifs, title);
  };
  const auto count_property = [&](const WaifProperty& property) {
    if (!tally.add(property.value)) {
      return false;
    }
    tally.charge(waif.owner, Place::Waifs, [&] {
      return title().append(".").append(property.name.view().substr(0, kLongestMemberName));
    });
    return true;
  };
  return tally.once(count_head) && tally.each(waif.properties, count_property);
}

}  // namespace mood::holdings
