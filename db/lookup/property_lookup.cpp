#include "db/lookup/property_lookup.h"

#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/lookup/ancestor_walk.h"

namespace mood {

namespace {

// The two kinds of search have separate entries. It adds one because a key must not be zero.
std::uint32_t key_of(Symbol symbol, Sought sought) {
  constexpr std::uint32_t kDefinerBit = 1U << 31U;
  return (static_cast<std::uint32_t>(symbol) + 1) | (sought == Sought::Definer ? kDefinerBit : 0);
}

const RememberedProperty* remembered_property(const Object& object, std::uint32_t key) {
  return shape_of(object).properties.find(key, [](const auto&) { return true; });
}

// Walks the ancestors until it has what is sought, and counts them in `steps`. The first slot that
// it meets gives the owner and permissions, and the first that is not clear gives the value. The
// walk is depth first, so with several parents the first slot is found by way of the first parent
// that has the property.
RememberedProperty search_ancestors(const ObjectTable& objects, const Object& object, Symbol symbol,
                                    Sought sought, Caches caches, std::size_t& steps) {
  RememberedProperty answer{.key = key_of(symbol, sought)};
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
    ++steps;
    if (const Slot* slot = ancestor->own_slot(symbol)) {
      take({slot->value.is(Type::Clear) ? nullptr : &slot->value, slot->owner, slot->perms});
      if (slot->defined_here) {
        answer.definer = ancestor;
        break;
      }
      if (sought == Sought::Value && answer.inherited.value != nullptr) {
        break;
      }
    }
    if (const auto* known =
            caches == Caches::Trusted ? remembered_property(*ancestor, answer.key) : nullptr) {
      if (known->inherited.value != nullptr) {
        take(known->inherited);
        answer.definer = known->definer;
        break;
      }
      walk.skip_ancestors_of_last();
    }
  }
  return answer;
}

[[gnu::noinline]] RememberedProperty search_and_remember(const ObjectTable& objects, Shapes& shapes,
                                                         const Object& object, Symbol symbol,
                                                         Sought sought) {
  std::size_t steps = 0;
  const RememberedProperty answer =
      search_ancestors(objects, object, symbol, sought, Caches::Trusted, steps);
  shapes.count_search(steps);
  if (const Object* parent = parent_to_tell(objects, object, steps);
      parent != nullptr && parent->own_slot(symbol) == nullptr) {
    shapes.budget().add(*parent, shape_of(*parent).properties, answer);
  }
  shapes.budget().add(object, shape_of(object).properties, answer);
  return answer;
}

}  // namespace

RememberedProperty look_up_inherited(const ObjectTable& objects, Shapes& shapes,
                                     const Object& object, Symbol symbol, Sought sought) {
  if (const RememberedProperty* known = remembered_property(object, key_of(symbol, sought))) {
    MOOD_ASSERT(is_still_true(objects, object, symbol, known->inherited));
    return *known;
  }
  return search_and_remember(objects, shapes, object, symbol, sought);
}

bool is_still_true(const ObjectTable& objects, const Object& object, Symbol symbol,
                   const InheritedProperty& cached) {
  std::size_t steps = 0;
  return !has_few_ancestors(objects, object) ||
         cached == search_ancestors(objects, object, symbol, Sought::Value, Caches::Ignored, steps)
                       .inherited;
}

}  // namespace mood
