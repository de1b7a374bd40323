// Finds the verb that a name means, on an object or on its ancestors.
#pragma once

#include <string_view>

#include "db/lookup/found.h"
#include "db/objects/object_table.h"
#include "db/value/text.h"

namespace mood {

class Shapes;

// Whether `word` matches one of the space-separated `names`, ignoring case. A star marks where a
// name may be cut short, so "l*ook" matches "l", "lo", "loo" and "look". A star at the end of a
// name matches any further characters.
bool verb_names_match(Text text, std::string_view names, std::string_view word);

// Finds the verb for a call from MOO code, so only verbs with the `x` flag count. It uses the
// shape's cache.
FoundVerb look_up_callable(const ObjectTable& objects, Shapes& shapes, Text text, Object& object,
                           const Str& name);
// Finds the verb for a typed command, so only verbs that take these arguments count. It uses no
// cache.
FoundVerb look_up_command(const ObjectTable& objects, Text text, Object& object,
                          std::string_view name, ArgumentSpec direct, int preposition,
                          ArgumentSpec indirect);

// For assertions: whether a search that uses no cache gives the same answer as a cache did.
bool is_still_true(const ObjectTable& objects, Text text, Object& object, const Str& name,
                   FoundVerb cached);

}  // namespace mood
