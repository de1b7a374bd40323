// Erasing part of the past on purpose, as after a password has leaked.
//
// Entries (db/store/history/history.h) cannot simply be deleted, since every moment must still load
// as a whole world. So they are *blanked*: an old row keeps what holds the world together, such as
// parents and positions, and loses its name, value or code. The *target* is what is to be
// forgotten. A *plan* (plan.h) lists its entries, and those of the dead waifs and anonymous objects
// that it held. The same text may also lie elsewhere, and is *traced* (tracing.h) by searching for
// *phrases* of it (phrase_set.h). The old rows of tasks that have one are dropped, and other places
// are reported. blanking.h carries a plan out.
//
// SQLite leaves deleted bytes in free pages and in its log. *Scrubbing* gets rid of those, by
// writing the whole file afresh and emptying the log (db/store/forgetter.h).
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "db/value/value.h"

namespace mood {

// Neither of these holds a Value, so they may be given to another thread.
struct ForgetRequest {
  enum class Scope : std::uint8_t { All, Object, Property, Verb };

  Scope scope = Scope::Object;
  ObjId object = kNothing;
  std::string name;  // Of the property or the verb.
  bool is_dry_run = false;
  // For the log and for messages: the target as it is typed, and who asks.
  std::string target;
  std::string asker;
};

struct ForgetReport {
  // What keeps the erased bytes in the world's files.
  enum class Obstacle : std::uint8_t { None, Reader, Failure };

  Int versions = 0;  // Of the target, or for Scope::All the number of entries.
  Int entity_versions = 0;
  Int task_versions = 0;  // Of tasks, and of the scheduler's records.

  // These are left as they are. The first two are the numbers of living entities that the target
  // holds or held, and of its descendants with their own values of the property, that have a past.
  Int living_entities = 0;
  Int descendants = 0;
  // Some of the other places that have the same text, such as "#13.note" or "task 7".
  std::vector<std::string> present_copies;
  std::vector<std::string> past_copies;
  bool is_traced_in_part = false;  // There was too much text to search for all of it.

  Obstacle obstacle = Obstacle::None;
  std::string failure;  // The cause of Obstacle::Failure.
};

}  // namespace mood
