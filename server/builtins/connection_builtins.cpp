#include "server/builtins/connection_builtins.h"

#include "server/builtins/families.h"
#include "server/session/sessions_internals.h"

namespace mood {

void add_connection_builtins(BuiltinTable& table, Sessions& sessions) {
  SessionsInternals& parts = internals_of(sessions);
  add_player_builtins(table, parts.directory, parts.logins);
  add_input_builtins(table, parts.directory, parts.vm.scheduler());
  add_option_builtins(table, parts.directory);
  add_network_builtins(table, parts.directory, parts.ports, parts.names, parts.settings);
  add_held_task_builtins(table, parts.vm.scheduler());
}

}  // namespace mood
