// Adds every builtin but those of connections and of the server's process (see server/builtins/).
//
// A *builtin* is a function that MOO code calls by name and that is written in C++, such as
// length(). Its *declaration* is its C++ signature together with one call of table.add(), which
// gives its usage and a line of help. The argument checks, function_info() and docs/builtins.md all
// come from the declaration (vm/runtime/builtin_table.h), so a builtin starts with its arguments
// already counted and type-checked. A *family* is a set of builtins under one heading of
// docs/builtins.md.
//
// Every builtin is given a Call (vm/runtime/call.h). Through it the builtin reaches the world, the
// string mode, the server's options and size limits, the table of builtins, the calling task's
// frames and remaining ticks and seconds, and the *programmer*, whose permissions the calling verb
// runs with. The Call also lets it raise an error, call a verb, or hand blocking work to the thread
// pool. Anything else, such as the clock or a cache, is bound to the builtin by table.add(), and
// arrives as a parameter before the Call. Returning a bare Error raises that error, returning
// Value(error) gives it to MOO code as an ordinary value, and `return {}` gives 0.
//
//   control/    the language itself, the running verb, and the server's options
//   values/     numbers, time, strings, lists and maps
//   patterns/   the pattern matcher behind match() and rmatch(); it declares no builtins
//   objects/    objects, properties, verbs, waifs and anonymous objects
//   tasks/      suspending, listing and coordinating tasks
//   libraries/  JSON, hashes, passwords, regular expressions and spelling
//   outside/    files, SQLite, other programs and the web
#pragma once

namespace mood {

class BuiltinTable;
class Clock;
class Log;
class PlayerWatcher;
class Random;
class Scheduler;
struct Policy;

// What the builtins need that a Call does not give them. Each folder is passed only the parts that
// it uses. Every part must outlive the last call of a builtin.
struct BuiltinNeeds {
  Scheduler& scheduler;
  PlayerWatcher& players;
  const Policy& policy;
  const Clock& clock;
  Random& random;
  Log& log;
};

void add_vm_builtins(BuiltinTable& table, const BuiltinNeeds& needs);

}  // namespace mood
