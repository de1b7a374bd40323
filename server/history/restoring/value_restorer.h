// Puts back the values, owners and permissions of an object's properties.
#pragma once

#include <string>

#include "db/world/properties.h"
#include "server/history/restoring/definition_restorer.h"

namespace mood {

// Use it once the object has its parents and definitions. Each function changes only what differs,
// and may throw RestoreRefusal.
class ValueRestorer {
 public:
  ValueRestorer(const RestoreScene& scene, PastValues& values,
                const DefinitionRestorer& definitions, Object& object)
      : scene_(scene), values_(values), definitions_(definitions), object_(object) {}

  void restore_all(const PastProperties& past);
  void restore(Symbol symbol, const PastProperty& past);
  // For an inherited property that the object did not have then.
  void clear(Symbol symbol);

 private:
  bool may_clear(const Property& present) const;
  void restore_value(Symbol symbol, const PastProperty& past, const Property& present);
  void restore_terms(Symbol symbol, const PastProperty& past, const Property& present);

  const RestoreScene& scene_;
  PastValues& values_;
  const DefinitionRestorer& definitions_;
  Object& object_;
};

// A property whose forgotten value the object is left without, or null. It could be a password.
const PastProperty* missing_secret(World& world, const PastProperties& past, Object& object);

}  // namespace mood
