// Carries out a logged-in player's typed line.
#pragma once

#include "db/world/verbs.h"
#include "server/session/command_parser.h"
#include "server/session/programming.h"
#include "vm/interpreter/interpreter.h"

namespace mood {

class Commands {
 public:
  Commands(World& world, ServerOptions& options, Scheduler& scheduler, Directory& directory,
           Programming& programming);

  void run(Session& session, const Value& line);

 private:
  struct Objects {
    ObjId location = kNothing;
    ObjId direct = kNothing;
    ObjId indirect = kNothing;
  };

  // Returns false if the command is not an intrinsic that this session may use.
  bool run_intrinsic(Session& session, const ParsedCommand& command);
  // `context` has the command's strings, but not yet its objects.
  void run_verbs(Session& session, const Value& line, ParsedCommand& command,
                 Ref<CommandContext> context);
  // Seeks the verb on the player, the location, the direct object and the indirect object, and
  // falls back on `huh`. It fills in only `target` and `self`, and `target` is empty if there is no
  // verb.
  Invocation choose_verb(ObjId player, const ParsedCommand& command, const Objects& objects) const;
  FoundVerb callable(ObjId id, const Value& name) const;

  World& world_;
  ServerOptions& options_;
  Scheduler& scheduler_;
  Directory& directory_;
  Programming& programming_;
  Value do_command_ = "do_command";
  Value huh_ = "huh";
};

}  // namespace mood
