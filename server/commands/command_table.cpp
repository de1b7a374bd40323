// The list of all the subcommands.
#include "server/commands/command.h"

namespace mood {

// Each is defined in the file of its name.
Command backup_command();
Command builtins_command();
Command call_command();
Command check_command();
Command config_command();
Command dialect_command();
Command eval_command();
Command export_command();
Command history_command();
Command import_command();
Command kill_command();
Command passwd_command();
Command release_command();
Command restore_command();
Command serve_command();
Command status_command();
Command tasks_command();
Command test_command();
Command version_command();

std::vector<Command> all_commands() {
  return {
      serve_command(),  import_command(), export_command(),   dialect_command(), eval_command(),
      call_command(),   status_command(), tasks_command(),    kill_command(),    release_command(),
      passwd_command(), backup_command(), history_command(),  restore_command(), check_command(),
      test_command(),   config_command(), builtins_command(), version_command(),
  };
}

}  // namespace mood
