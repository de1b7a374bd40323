#include "db/store/rows/storable.h"

#include <algorithm>

#include "db/objects/prepositions.h"

namespace mood {

bool has_storable_head(const World& world, const Object& object) {
  const auto exists = [&](const Value& id) {
    return id.is(Type::Obj) && world.find(id) != nullptr;
  };
  return is_linked(object) && object.name.is(Type::Str) &&
         (object.location == kNothing || exists(object.location)) &&
         (object.parents.is(Type::Obj) || object.parents.is(Type::List)) &&
         std::ranges::all_of(parents_in(object.parents), exists);
}

bool is_storable(const Verb& verb) {
  return verb.names.is(Type::Str) && verb.preposition >= kAnyPreposition &&
         verb.preposition < kPrepositionCount &&
         std::max(verb.direct, verb.indirect) <= ArgumentSpec::This;
}

bool is_storable(const Object& object, const PropertyDefinition& definition) {
  return definition.name.is(Type::Str) && defines_property(object, definition.symbol);
}

bool is_storable(const StoredTask& task) {
  return std::ranges::all_of(task.frames, [](const StoredFrame& frame) {
    return frame.source.is(Type::Str) && frame.verb.is(Type::Str) && frame.verb_names.is(Type::Str);
  });
}

}  // namespace mood
