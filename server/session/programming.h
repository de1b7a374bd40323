// The `.program` command, by which a programmer types in a verb's code.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "db/objects/object.h"

namespace mood {

class BuiltinTable;
class Directory;
class Log;
class Scheduler;
class ServerOptions;
class Session;
class World;
struct Draft;

class Programming {
 public:
  Programming(World& world, ServerOptions& options, const BuiltinTable& builtins,
              Scheduler& scheduler, Directory& directory, Log& log);

  // `target` is "object:verb". If the player may write that verb, the session gets a Draft, which
  // collects the lines that follow.
  void begin(Session& session, std::string_view target);
  // Adds a line to the session's draft, which must exist. A "." ends the draft and installs it.
  void take_line(Session& session, std::string_view line);

 private:
  // Each of these two returns the final message to show the player, whether it succeeded or not.
  std::string open_draft(Session& session, std::string_view target);
  std::string install(ObjId player, const Draft& draft);

  ObjId object_named(ObjId player, std::string_view name) const;
  std::optional<std::size_t> verb_named(const Object& object, std::string_view name) const;
  bool may_write(ObjId player, const Verb& verb) const;

  World& world_;
  ServerOptions& options_;
  const BuiltinTable& builtins_;
  Scheduler& scheduler_;
  Directory& directory_;
  Log& log_;
};

}  // namespace mood
