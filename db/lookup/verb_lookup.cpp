#include "db/lookup/verb_lookup.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"
#include "db/lookup/ancestor_walk.h"
#include "db/lookup/shapes.h"
#include "db/value/characters.h"

namespace mood {

namespace {

// A cache entry keeps its name's string alive, so a name longer than this is not cached.
constexpr std::size_t kMaxRememberedNameBytes = 128;

// Removes the first character of each string, and returns whether the two are equal but for case.
// Every typed command is matched against hundreds of names, so ASCII takes a short cut.
bool take_equal_characters(Text text, std::string_view& left, std::string_view& right) {
  const bool is_ascii = static_cast<unsigned char>(left[0] | right[0]) < ascii::kLimit;
  const std::size_t left_size = is_ascii ? 1 : text.first_character_size(left);
  const std::size_t right_size = is_ascii ? 1 : text.first_character_size(right);
  const bool are_equal = is_ascii
                             ? ascii::lower(left[0]) == ascii::lower(right[0])
                             : text.equal(left.substr(0, left_size), right.substr(0, right_size));
  left.remove_prefix(left_size);
  right.remove_prefix(right_size);
  return are_equal;
}

bool name_matches(Text text, std::string_view name, std::string_view word) {
  bool may_stop = false;
  while (true) {
    if (name.starts_with('*')) {
      name.remove_prefix(std::min(name.find_first_not_of('*'), name.size()));
      if (name.empty()) {
        return true;
      }
      may_stop = true;
    }
    if (word.empty() || name.empty()) {
      return word.empty() && (may_stop || name.empty());
    }
    if (!take_equal_characters(text, name, word)) {
      return false;
    }
  }
}

template <typename Fits>
FoundVerb own_verb(Text text, Object& object, std::string_view name, Fits fits) {
  for (const Verb& verb : verbs_of(object)) {
    if (fits(verb) && verb_names_match(text, verb.names.view(), name)) {
      return {&verb, &object};
    }
  }
  return {};
}

const RememberedVerb* remembered_verb(Text text, const Object& object, const Str& name) {
  return shape_of(object).verbs.find(text.hash(name), [&](const RememberedVerb& entry) {
    return &entry.name.as_str() == &name || text.equal(entry.name.view(), name.view());
  });
}

// Counts the objects and the verbs that it passes in `steps`.
FoundVerb search_callable(const ObjectTable& objects, Text text, Object& object, const Str& name,
                          Caches caches, std::size_t& steps) {
  const auto is_callable = [&](const Verb& verb) {
    ++steps;
    return (verb.perms & kVerbExecute) != 0;
  };
  AncestorWalk walk(objects, object.parents);
  for (Object* holder = &object; holder != nullptr; holder = walk.next()) {
    ++steps;
    const RememberedVerb* known =
        caches == Caches::Trusted ? remembered_verb(text, *holder, name) : nullptr;
    if (const FoundVerb found =
            known != nullptr ? known->found : own_verb(text, *holder, name.view(), is_callable)) {
      return found;
    }
    if (known != nullptr) {
      walk.skip_ancestors_of_last();
    }
  }
  return {};
}

}  // namespace

bool verb_names_match(Text text, std::string_view names, std::string_view word) {
  while (!names.empty()) {
    const std::size_t end = std::min(names.find(' '), names.size());
    if (name_matches(text, names.substr(0, end), word)) {
      return true;
    }
    names.remove_prefix(std::min(names.find_first_not_of(' ', end), names.size()));
  }
  return false;
}

FoundVerb look_up_callable(const ObjectTable& objects, Shapes& shapes, Text text, Object& object,
                           const Str& name) {
  VerbLookupCounts& counts = shapes.counts();
  if (const RememberedVerb* known = remembered_verb(text, object, name)) {
    MOOD_ASSERT(is_still_true(objects, text, object, name, known->found));
    ++(known->found ? counts.hits : counts.negative_hits);
    return known->found;
  }
  ++counts.misses;
  std::size_t steps = 0;
  const FoundVerb found = search_callable(objects, text, object, name, Caches::Trusted, steps);
  shapes.count_search(steps);
  if (name.size() <= kMaxRememberedNameBytes) {
    const auto remember_on = [&](const Object& holder) {
      shapes.budget().add(holder, shape_of(holder).verbs, {text.hash(name), name, found});
    };
    const Object* parent = parent_to_tell(objects, object, steps);
    if (parent != nullptr && found.definer != &object &&
        remembered_verb(text, *parent, name) == nullptr) {
      remember_on(*parent);
    }
    remember_on(object);
  }
  return found;
}

FoundVerb look_up_command(const ObjectTable& objects, Text text, Object& object,
                          std::string_view name, ArgumentSpec direct, int preposition,
                          ArgumentSpec indirect) {
  const auto fits = [&](const Verb& verb) {
    return (verb.direct == ArgumentSpec::Any || verb.direct == direct) &&
           (verb.preposition == kAnyPreposition || verb.preposition == preposition) &&
           (verb.indirect == ArgumentSpec::Any || verb.indirect == indirect);
  };
  AncestorWalk walk(objects, object.parents);
  for (Object* holder = &object; holder != nullptr; holder = walk.next()) {
    if (const FoundVerb found = own_verb(text, *holder, name, fits)) {
      return found;
    }
  }
  return {};
}

bool is_still_true(const ObjectTable& objects, Text text, Object& object, const Str& name,
                   FoundVerb cached) {
  std::size_t steps = 0;
  return !has_few_ancestors(objects, object) ||
         cached == search_callable(objects, text, object, name, Caches::Ignored, steps);
}

}  // namespace mood
