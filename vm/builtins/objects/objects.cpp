#include "vm/builtins/objects/objects.h"

#include "vm/builtins/objects/families.h"

namespace mood {

void add_object_builtins(BuiltinTable& table, const Clock& clock, Log& log,
                         PlayerWatcher* players) {
  auto& surroundings = table.own<Surroundings>(Surroundings{clock, log, players});

  table.begin_family("Objects");
  add_creation_builtins(table);
  add_recycling_builtins(table, surroundings);
  add_inheritance_builtins(table);
  add_location_builtins(table, surroundings);
  add_object_listing_builtins(table, surroundings);
  add_object_size_builtins(table);

  table.begin_family("Properties");
  add_property_builtins(table);

  table.begin_family("Verbs");
  add_verb_builtins(table, surroundings);
  add_verb_code_builtins(table, surroundings);

  table.begin_family("Waifs and anonymous objects");
  add_entity_builtins(table);
}

}  // namespace mood
