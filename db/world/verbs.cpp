#include "db/world/verbs.h"

#include <algorithm>

#include "db/world/world_internals.h"

namespace mood {

namespace {

std::vector<Verb>& verbs_to_change(World& world, Object& object) {
  internals_of(world).undo.save_verbs(object);
  return editable_definitions(object).verbs;
}

}  // namespace

FoundVerb find_callable_verb(World& world, Object& object, const Str& name) {
  return look_up_callable(world.objects(), internals_of(world).shapes, world.text(), object, name);
}

FoundVerb find_command_verb(World& world, Object& object, std::string_view name,
                            ArgumentSpec direct, int preposition, ArgumentSpec indirect) {
  return look_up_command(world.objects(), world.text(), object, name, direct, preposition,
                         indirect);
}

std::optional<std::size_t> find_defined_verb(World& world, const Object& object,
                                             std::string_view name) {
  const std::span<const Verb> verbs = verbs_of(object);
  for (std::size_t index = 0; index < verbs.size(); ++index) {
    // If `name` is the very string that verbs() returned for this verb (the same bytes in memory),
    // it finds the verb even though it may list several names.
    const std::string_view names = verbs[index].names.view();
    if ((names.data() == name.data() && names.size() == name.size()) ||
        verb_names_match(world.text(), names, name)) {
      return index;
    }
  }
  return std::nullopt;
}

void add_verb(World& world, Object& object, Verb verb) {
  verb.compiled = {};
  internals_of(world).links.note_owner(object, verb.owner);
  verbs_to_change(world, object).push_back(std::move(verb));
  internals_of(world).shapes.reshape(object);
}

void replace_verb(World& world, Object& object, std::size_t index, Verb verb) {
  verb.compiled = {};
  internals_of(world).links.note_owner(object, verb.owner);
  verbs_to_change(world, object)[index] = std::move(verb);
  internals_of(world).shapes.reshape(object);
}

void delete_verb(World& world, Object& object, std::size_t index) {
  std::vector<Verb>& verbs = verbs_to_change(world, object);
  verbs.erase(verbs.begin() + static_cast<std::ptrdiff_t>(index));
  internals_of(world).shapes.reshape(object);
}

}  // namespace mood
