// One object as a dump has it, before anything is known to be consistent.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "db/objects/object.h"

namespace mood::textdump {

struct ObjectRecord {
  std::size_t line = 0;
  ObjId id = kNothing;  // An anonymous object has a number too, past those of the others.
  ObjId owner = kNothing;
  std::uint16_t flags = 0;
  Value name;
  LastMove last_move;
  Value location;
  Value contents;
  Value parents;
  Value children;
  // Before format 5, contents and children are *chains*: `contents` and `children` name only the
  // first object, and these two name the object after this one in its location and under its
  // parent.
  Value next_content;
  Value next_child;
  std::vector<Verb> verbs;
  std::vector<Value> property_names;  // Only those that the object itself defines.
  std::vector<Slot> slots;  // Unnamed, one for each property, whether defined or inherited.
};

// Indexed by object number. The entry for a recycled object is null.
using ObjectRecords = std::vector<std::unique_ptr<ObjectRecord>>;

inline ObjectRecord* find_record(const ObjectRecords& records, ObjId id) {
  const auto index = static_cast<std::size_t>(number(id));
  return index < records.size() ? records[index].get() : nullptr;
}

}  // namespace mood::textdump
