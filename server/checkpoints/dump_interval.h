// Reads the time that a world asks for between its textdumps.
#pragma once

#include <optional>

#include "db/value/value.h"

namespace mood {

class ServerOptions;
class World;

// In seconds, from $dump_interval or $server_options.dump_interval, as the dialect says. Gives
// nothing if that property is missing or is no integer.
std::optional<Int> dump_interval_of(World& world, const ServerOptions& options);

}  // namespace mood
