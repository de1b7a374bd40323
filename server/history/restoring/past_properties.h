// Works out what properties an object had, as MOO code saw them then.
#pragma once

#include <map>
#include <string_view>

#include "db/objects/symbols.h"
#include "server/history/restoring/excerpt.h"

namespace mood {

// It points into the excerpt.
struct PastProperty {
  bool is_clear() const { return own == nullptr || own != shown; }

  std::string_view name;  // As its definition spelled it.
  ObjId definer = kNothing;
  bool is_defined_here = false;
  std::size_t position = 0;  // Among the definer's definitions, from 0.
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
  const PastSlot* own = nullptr;    // The object's own slot, if it had one.
  const PastSlot* shown = nullptr;  // The slot that gave the value, its own or an ancestor's.
};

using PastProperties = std::map<Symbol, PastProperty>;

// Every property that the object defined or inherited.
PastProperties past_properties(SymbolTable& symbols, const Excerpt& excerpt,
                               const PastObject& object);

}  // namespace mood
