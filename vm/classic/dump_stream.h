// Writes a world as a textdump, holding only one task in its stored form at a time.
#pragma once

#include <cstdint>
#include <stdexcept>

#include "db/diagnostics/log.h"
#include "db/textdump/format.h"
#include "db/textdump/value_writer.h"
#include "vm/classic/streamed_world.h"

namespace mood::classic {

// Which format a dump is to have. The current one takes any world, and names in a warning whatever
// it has to leave out. An older one takes only a world that has no obstacle (dump_plan.h).
struct FormatChoice {
  enum class IfUnfit : std::uint8_t {
    Refuse,           // Log the obstacles, and throw UnfitWorld.
    FallBack,         // Log the first few, and write the current format.
    FallBackQuietly,  // Only write the current format.
  };

  int format = textdump::kCurrentFormat;
  IfUnfit if_unfit = IfUnfit::Refuse;
};

// The format of the world's own server while the world fits it, and otherwise the current one.
FormatChoice own_format_of(const World& world, bool explains_fallback);

class UnfitWorld : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// If it throws UnfitWorld, it has not called `sink`.
void stream_dump(const StreamedWorld& source, const FormatChoice& choice,
                 const textdump::Sink& sink, const Progress& progress, Log& log);

}  // namespace mood::classic
