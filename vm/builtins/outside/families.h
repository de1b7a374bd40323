// The functions that add_outside_builtins() calls to add the builtins of each subject.
#pragma once

#include "vm/builtins/outside/outside.h"

namespace mood {

void add_file_builtins(BuiltinTable& table, const Policy& policy);
void add_exec_builtins(BuiltinTable& table, const Policy& policy, Log& log);
void add_sqlite_builtins(BuiltinTable& table, const Policy& policy);
void add_curl_builtins(BuiltinTable& table, const Policy& policy, Log& log);

}  // namespace mood
