#include "db/lookup/property_lookup.h"

#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/lookup/ancestor_walk.h"

namespace mood {

namespace {

// Adds one because a LookupCache's keys must not be zero.
std::uint32_t key_of(Symbol symbol) {
  return static_cast<std::uint32_t>(symbol) + 1;
}

const RememberedProperty* remembered_property(const Object& object, Symbol symbol) {
  return shape_of(object).properties.find(key_of(symbol), [](const auto&) { return true; });
}

// Walks the ancestors as far as the property's definer. The first slot that it meets gives the
// owner and permissions, and the first that is not clear gives the value. The walk is depth first,
// so with several parents the first slot is found by way of the first parent that has the property.
RememberedProperty search_ancestors(const ObjectTable& objects, const Object& object, Symbol symbol,
                                    Caches caches) {
  RememberedProperty answer{.key = key_of(symbol)};
  bool has_perms = false;
  const auto take = [&](const InheritedProperty& nearer) {
    if (!std::exchange(has_perms, true)) {
      answer.inherited = nearer;
    } else if (answer.inherited.value == nullptr) {
      answer.inherited.value = nearer.value;
    }
  };
  AncestorWalk walk(objects, object.parents);
  while (Object* ancestor = walk.next()) {
    if (const Slot* slot = ancestor->own_slot(symbol)) {
      take({slot->value.is(Type::Clear) ? nullptr : &slot->value, slot->owner, slot->perms});
      if (slot->defined_here) {
        answer.definer = ancestor;
        break;
      }
    }
    if (const auto* known = caches == Caches::Trusted && walk.is_linear()
                                ? remembered_property(*ancestor, symbol)
                                : nullptr) {
      take(known->inherited);
      answer.definer = known->definer;
      break;
    }
  }
  return answer;
}

}  // namespace

RememberedProperty look_up_inherited(const ObjectTable& objects, const Object& object,
                                     Symbol symbol) {
  if (const RememberedProperty* known = remembered_property(object, symbol)) {
    MOOD_ASSERT(is_still_true(objects, object, symbol, known->inherited));
    return *known;
  }
  const RememberedProperty answer = search_ancestors(objects, object, symbol, Caches::Trusted);
  shape_of(object).properties.add(answer);
  return answer;
}

bool is_still_true(const ObjectTable& objects, const Object& object, Symbol symbol,
                   const InheritedProperty& cached) {
  return !has_few_ancestors(objects, object) ||
         cached == search_ancestors(objects, object, symbol, Caches::Ignored).inherited;
}

}  // namespace mood
