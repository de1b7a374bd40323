// Every builtin that needs no connection and no process of its own.
#pragma once

namespace mood {

class BuiltinTable;
class Clock;
class Log;
class PlayerWatcher;
class Random;
class Scheduler;
struct Policy;

// What the families are given between them. All of it outlives the last call of a builtin.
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
