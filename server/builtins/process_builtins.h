// The builtins that concern the server's process as a whole.
#pragma once

#include <optional>
#include <string>

#include "db/value/value.h"

namespace mood {

class BuiltinTable;
class Log;
struct SessionSettings;

// What these builtins ask of the program that runs the world. A request is carried out after the
// calling task has ended or suspended.
class ProcessControl {
 public:
  virtual ~ProcessControl() = default;
  virtual void request_shutdown(std::string reason) = 0;
  virtual void request_panic(std::string reason) = 0;
  // The player's connection stays open until the checkpoint has ended. So a script can ask for a
  // checkpoint, quit, wait for the close, and then copy the file.
  virtual void request_checkpoint(ObjId player) = 0;
  // The world's size on disk in bytes, or nothing if it has no file.
  virtual std::optional<Int> disk_size() const = 0;
};

// `sessions` and `threads` are the operator's settings, which server_version() reports.
void add_process_builtins(BuiltinTable& table, ProcessControl& process, Log& log,
                          const SessionSettings& sessions, Int threads);

}  // namespace mood
