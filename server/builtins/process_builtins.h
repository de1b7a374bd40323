// The builtins that concern the server's process as a whole.
#pragma once

#include <optional>
#include <string>

#include "db/value/value.h"

namespace mood {

class BuiltinTable;
class Log;
struct Policy;

// What those builtins ask of whoever runs the world. Requests are met once the task has stopped.
class ProcessControl {
 public:
  virtual ~ProcessControl() = default;
  virtual void request_shutdown(std::string reason) = 0;
  virtual void request_panic(std::string reason) = 0;
  // The player's connection stays open until it ends, so that a script which asks for one and quits
  // can then copy the file.
  virtual void request_checkpoint(ObjId player) = 0;
  // In bytes, or nothing if there is no file.
  virtual std::optional<Int> disk_size() const = 0;
};

void add_process_builtins(BuiltinTable& table, ProcessControl& process, Log& log,
                          const Policy& policy);

}  // namespace mood
