// The builtins of objects, properties, verbs, waifs and the cycle collector.
//
// These builtins check arguments and permissions, and leave the changes themselves to db/world/.
// When a call has several faults, the order of the checks decides which error MOO code sees, which
// is why some errors are worked out early and reported later. A *numbered* object is an ordinary
// one, such as #12, as opposed to an anonymous one. An object is *valid* if it exists. A verb is
// named by a *descriptor*: its name, or its position on the object. arguments.h holds the shared
// checks.
//
// create(), recreate(), move() and recycle() call verbs, which may suspend or change anything. Such
// a builtin returns to the interpreter with a Step (vm/runtime/call.h), which holds a number and a
// MOO value as its state. When the verb ends, the function named by resumes<>() gets that Step, and
// must look up again any object that it needs.
//
//   Objects                      creation.cpp, recycling.cpp, inheritance.cpp, location.cpp,
//                                listing.cpp, object_size.cpp
//   Properties                   properties.cpp
//   Verbs                        verbs.cpp, verb_code.cpp
//   Waifs and anonymous objects  entities.cpp
#pragma once

#include "db/value/value.h"

namespace mood {

class BuiltinTable;
class Clock;
class Log;

// What these builtins need from whoever holds the players' connections.
class PlayerWatcher {
 public:
  virtual ~PlayerWatcher() = default;
  // set_player_flag() is about to clear the object's player flag. Disconnect the player, as
  // boot_player() does.
  virtual void player_demoted(ObjId player) = 0;
  // The player's number is not valid any more, because the object was recycled or renumbered. Close
  // its connection, with `recycle_msg`, once the running task has ended or suspended.
  virtual void player_recycled(ObjId player) = 0;
};

// The clock, the log and the watcher must outlive the table. `players` may be null where there are
// no connections.
void add_object_builtins(BuiltinTable& table, const Clock& clock, Log& log, PlayerWatcher* players);

}  // namespace mood
