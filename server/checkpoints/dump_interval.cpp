#include "server/checkpoints/dump_interval.h"

#include <string_view>

#include "db/dialect/differences.h"
#include "db/world/properties.h"
#include "vm/runtime/server_options.h"

namespace mood {

std::optional<Int> dump_interval_of(World& world, const ServerOptions& options) {
  constexpr std::string_view kName = "dump_interval";
  const Value* value = world.dialect().has_dump_interval_on_system
                           ? property_value(world, kSystemObject, kName)
                           : options.find(kName);
  return value != nullptr && value->is(Type::Int) ? std::optional(value->as_int()) : std::nullopt;
}

}  // namespace mood
