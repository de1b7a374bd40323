// The builtins read_past() and restore_past().
#pragma once

namespace mood {

class Log;
class PlayerWatcher;
class ReadingTurns;
class Store;
class Vm;

// `store` is null where the world has no past, and the builtins then raise E_INVARG.
void add_restoring_builtins(Vm& vm, Store* store, ReadingTurns& turns, PlayerWatcher& players,
                            Log& log);

}  // namespace mood
