// The builtins that reach outside the world: files, SQLite, other programs and the web.
#pragma once

namespace mood {

class BuiltinTable;
class Log;
struct Policy;

// The policy and the log outlive the table. The policy is read at each call.
void add_outside_builtins(BuiltinTable& table, const Policy& policy, Log& log);

}  // namespace mood
