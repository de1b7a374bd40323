// The builtins that reach connections.
#pragma once

namespace mood {

class BuiltinTable;
class Sessions;

// No builtin is called after the sessions are gone.
void add_connection_builtins(BuiltinTable& table, Sessions& sessions);

}  // namespace mood
