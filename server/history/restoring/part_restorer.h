// Puts back one property or verb of a living object.
#pragma once

#include <optional>

#include "server/history/restoring/head_restorer.h"
#include "server/history/restoring/past_properties.h"

namespace mood {

// A part of the head that can be named as a property is.
struct HeadPart {
  enum class Kind : std::uint8_t { Name, Owner, Location, Parents, Flag };

  Kind kind = Kind::Flag;
  std::optional<Symbol> symbol;  // Its built-in property, if it is one.
  const NamedFlag* flag = nullptr;
};

// Besides the built-in properties, there are "parents" and "player" for an object that had no
// property of that name. Throws RestoreRefusal for a built-in property that has no past of its own.
std::optional<HeadPart> head_part_named(World& world, const PastProperties& past,
                                        std::string_view name);

// May throw RestoreRefusal.
void restore_part(const RestoreScene& scene, PastValues& values);

}  // namespace mood
