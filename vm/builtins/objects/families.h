// The parts of add_object_builtins(), one for each file of this folder.
#pragma once

#include "vm/builtins/objects/objects.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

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
void add_property_builtins(BuiltinTable& table);
void add_verb_builtins(BuiltinTable& table, Surroundings& surroundings);
void add_verb_code_builtins(BuiltinTable& table, Surroundings& surroundings);
void add_entity_builtins(BuiltinTable& table);

}  // namespace mood
