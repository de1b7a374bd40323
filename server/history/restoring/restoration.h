// Puts an object, a property or a verb back into the living world as it once was.
//
// A restore has two halves. First an *excerpt* (excerpt.h) is read from the history, on any thread:
// plain rows, with the *fate* (fate.h) of each object that they name. Then, between tasks,
// apply_restore() compares those with the world and changes what differs, with db/world's own
// operations in one transaction. A *refusal* (request.h) rolls that back, and so does a dry run,
// which therefore reports exactly what the real one does. No MOO code runs.
//
// A *scene* (scene.h) is what the parts share. permit.h says what the asker may do, and report.h
// gathers the changes and notes. past_values.h decodes rows, and past_properties.h works out what
// an object inherited. object_restorer.h and part_restorer.h do the work, through a restorer each
// for the head, the definitions, the values and the verbs. past_view.h only reads.
#pragma once

#include "server/history/restoring/excerpt.h"
#include "vm/runtime/outcome.h"

namespace mood {

class Log;
class PlayerWatcher;
class Store;
class Vm;
class World;
struct Author;

struct RestoreNeeds {
  World& world;
  Vm& vm;
  Store& store;
  PlayerWatcher& players;
  Log& log;
};

// Call it only between tasks. Gives the map that restore_past() returns, or the refusal, whose
// value lists the options that are ways forward. `author` is null for the operator.
Outcome apply_restore(const RestoreNeeds& use, const RestoreRequest& request,
                      const Excerpt& excerpt, const Author* author);

// The refusal as MOO code gets it. Its message begins with the moment that was used.
Raised raised_for(const RestoreRefusal& refusal, Milliseconds time);

}  // namespace mood
