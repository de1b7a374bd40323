// Writes a whole database in format 17, which ToastStunt loads.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "db/diagnostics/log.h"
#include "db/loading/whole_world.h"
#include "db/textdump/classic_task.h"
#include "db/textdump/value_writer.h"

namespace mood::textdump {

struct DumpContents {
  World& world;
  std::span<const ClassicTask> tasks;
  std::span<const FormerConnection> connections;
};

struct WriteOptions {
  // Gives the code to write for a verb that has source. Without it, that is the source itself.
  std::function<std::string(const Object& definer, const Verb& verb)> code_of;
  Progress progress;
};

// Call it between transactions.
void write_dump(const DumpContents& contents, const Sink& sink, const WriteOptions& options,
                Log& log);

}  // namespace mood::textdump
