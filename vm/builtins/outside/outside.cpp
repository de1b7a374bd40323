#include "vm/builtins/outside/outside.h"

#include "vm/builtins/outside/families.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

void add_outside_builtins(BuiltinTable& table, const Policy& policy, Log& log) {
  table.begin_family("Files");
  add_file_builtins(table, policy);
  table.begin_family("SQLite");
  add_sqlite_builtins(table, policy);
  table.begin_family("Programs and the web");
  add_exec_builtins(table, policy, log);
  add_curl_builtins(table, policy, log);
}

}  // namespace mood
