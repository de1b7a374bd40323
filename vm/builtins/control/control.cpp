#include "vm/builtins/control/control.h"

#include "vm/builtins/control/families.h"
#include "vm/runtime/server_options.h"

namespace mood {

void add_control_builtins(BuiltinTable& table) {
  add_language_builtins(table);
  add_frame_builtins(table);
  add_reflection_builtins(table);
}

void load_server_options(ServerOptions& options, BuiltinTable& table) {
  options.reload();
  for (Builtin* builtin : table.all()) {
    builtin->is_protected = options.flag("protect_" + std::string(builtin->name));
  }
}

}  // namespace mood
