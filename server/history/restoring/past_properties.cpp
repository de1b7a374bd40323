#include "server/history/restoring/past_properties.h"

#include "db/objects/object.h"
#include "db/store/rows/columns.h"

namespace mood {

// As in a lookup, the first slot gives the owner and permissions, and the first that is not clear
// gives the value. A forgotten slot may have had a value, so it hides those above it.
PastProperties past_properties(SymbolTable& symbols, const Excerpt& excerpt,
                               const PastObject& object) {
  PastProperties properties;
  const auto take = [&](const PastObject& holder) {
    const bool is_own = &holder == &object;
    for (const PastSlot& slot : holder.slots) {
      const std::string_view name = slot.row[kSubkey].bytes;
      const auto [place, is_first] = properties.try_emplace(symbols.intern(name));
      PastProperty& property = place->second;
      if (is_first) {
        property.name = name;
        property.perms = static_cast<std::uint8_t>(slot.row[kSlotPerms].integer);
        property.owner = !is_own && (property.perms & kPropertyChown) != 0
                             ? object.head.row[kHeadInheritingOwner].object()
                             : slot.row[kSlotOwner].object();
        property.own = is_own ? &slot : nullptr;
      }
      if (property.shown == nullptr &&
          (slot.is_forgotten || slot.row[kSlotType].integer != type_code(Type::Clear))) {
        property.shown = &slot;
      }
    }
    for (std::size_t index = 0; index < holder.definitions.size(); ++index) {
      const std::string_view name = holder.definitions[index].row[kDefinitionName].bytes;
      const auto found = properties.find(symbols.intern(name));
      if (found != properties.end() && found->second.definer == kNothing &&
          !found->second.is_defined_here) {
        found->second.name = name;
        found->second.definer = holder.head.row[0].object();
        found->second.is_defined_here = is_own;
        found->second.position = index;
      }
    }
  };
  take(object);
  for (const ObjId id : object.ancestors) {
    take(excerpt.ancestors.at(id));
  }
  return properties;
}

}  // namespace mood
