// The functions that add_object_builtins() calls, each of which adds the builtins of one file.
#pragma once

#include "vm/builtins/objects/objects.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

// What the object builtins need that a Call does not give them.
struct Surroundings {
  const Clock& clock;
  Log& log;
  PlayerWatcher* players = nullptr;
};

void add_creation_builtins(BuiltinTable& table);
void add_recycling_builtins(BuiltinTable& table, Surroundings& surroundings);
void add_inheritance_builtins(BuiltinTable& table);
void add_location_builtins(BuiltinTable& table, Surroundings& surroundings);
void add_object_listing_builtins(BuiltinTable& table, Surroundings& surroundings);
void add_object_size_builtins(BuiltinTable& table);
void add_property_builtins(BuiltinTable& table);
void add_verb_builtins(BuiltinTable& table, Surroundings& surroundings);
void add_verb_code_builtins(BuiltinTable& table, Surroundings& surroundings);
void add_entity_builtins(BuiltinTable& table);

}  // namespace mood
