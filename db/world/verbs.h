// Finding and changing verbs. Callers check permissions.
#pragma once

#include <span>

#include "db/lookup/verb_lookup.h"
#include "db/world/world.h"

namespace mood {

// The verb that `object:(name)()` runs. The answer is valid until the object's shape or that
// shape's stamp changes.
FoundVerb find_callable_verb(World& world, Object& object, const Str& name);

// The verb that a typed command runs, given how its objects relate to `object`.
FoundVerb find_command_verb(World& world, Object& object, std::string_view name,
                            ArgumentSpec direct, int preposition, ArgumentSpec indirect);

// The index in verbs_of() of the first verb that answers to `name`.
std::optional<std::size_t> find_defined_verb(World& world, const Object& object,
                                             std::string_view name);

void add_verb(World& world, Object& object, Verb verb);
void replace_verb(World& world, Object& object, std::size_t index, Verb verb);
void delete_verb(World& world, Object& object, std::size_t index);

inline bool allows(const World& world, const Verb& verb, ObjId who, VerbPerm perm) {
  return (verb.perms & perm) != 0 || verb.owner == who || world.is_wizard(who);
}

}  // namespace mood
