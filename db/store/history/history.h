// The world's past, which its file keeps beside its present.
//
// Before a row is changed, the old row is saved as an *entry* (entry.h), in the same SQLite
// transaction. Entries have rising ids, so undoing them from the newest down takes the world back
// in time. They fall into *moments*. A moment is a run of groups, usually those of one second, and
// only a row's first change in a moment needs an entry (sieve.h). So the world can be known as it
// was when each moment began, which is always between two transactions. A *birth* is the entry
// that says an object did not exist. It stands for all that object's rows, which therefore need no
// entries while that moment lasts.
//
// As moments age they are *merged*, first into minutes and then into hours, and the entries that
// this makes needless are *thinned* out. In the end the oldest moment is dropped. The latest
// versions of each verb are *cherished*: they outlast merging, and the dropping of moments for lack
// of room. Entries share the world's nodes. A node that only the past uses is *retired*
// (past_uses.h).
//
// Writing is done by the writer's thread, through chronicle.h, which joins recorder.h and pruner.h.
// Both work on the tables through ledger.h. The scheduler's thread only gives each group its time
// (moment_clock.h). Reading is done on a snapshot, by any thread or process: past.h reads single
// objects, and rewind.h takes a whole copy of the file back. docs/schema.md explains the tables.
#pragma once

#include <cstdint>

#include "db/value/value.h"

namespace mood {

// A span of time, or a date as the time since 1970.
using Milliseconds = std::int64_t;

constexpr Milliseconds kSecondMs = 1000;
constexpr Milliseconds kMinuteMs = 60 * kSecondMs;
constexpr Milliseconds kHourMs = 60 * kMinuteMs;
constexpr Milliseconds kDayMs = 24 * kHourMs;

// A verb's latest versions are cherished, up to this many.
constexpr Int kCherishedVersions = 100;

// The file remembers these, so that a command that opens a stopped world keeps to them too.
struct HistoryLimits {
  bool operator==(const HistoryLimits&) const = default;
  bool is_on() const { return keep_days > 0 && max_bytes > 0; }

  Int keep_days = 0;
  Int max_bytes = 0;
};

// How much of the past a file has.
struct HistoryExtent {
  HistoryLimits limits;
  Int bytes = 0;
  // These three mean nothing unless the history is on.
  Milliseconds oldest = 0;       // The whole world is known from this time on.
  Milliseconds oldest_verb = 0;  // Verbs are known from this time on, which is never later.
  Milliseconds newest = 0;       // No entry is later. It can be a little ahead of the clock.
};

// A state of the world that the history can give: the present, with the entries from `first_entry`
// on undone. That is how the world was at `time`, before any change that is listed at that time.
struct Moment {
  Int first_entry = 0;
  Milliseconds time = 0;
};

}  // namespace mood
