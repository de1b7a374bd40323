// Writes a whole database, in the format of LambdaMOO, Stunt or ToastStunt.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "db/diagnostics/log.h"
#include "db/loading/whole_world.h"
#include "db/textdump/task_writer.h"
#include "db/textdump/value_writer.h"

namespace mood::textdump {

struct DumpContents {
  World& world;
  TaskSupply tasks;
  std::span<const FormerConnection> connections;
};

struct WriteOptions {
  // Returns the code to write for a verb that has source. If it is empty, the source is written as
  // it is.
  std::function<std::string(const Object& definer, const Verb& verb)> code_of;
  Progress progress;
  // For an older format than the current one, the world must have no obstacle (obstacles.h).
  int format = kCurrentFormat;
};

// Call it only when the world's open transaction has no changes. It copies none of the objects'
// values, and does not even add references to them: in a forked process, that would make the system
// copy the pages that they lie on.
void write_dump(const DumpContents& contents, const Sink& sink, const WriteOptions& options,
                Log& log);

}  // namespace mood::textdump
