// Shares out the room between the memory cap and the most that the process may take.
//
// What the process holds beyond its cap is the *excess*. An owner's *debt* is the part of it that
// the owner's runs have added and kept, and an owner's *allowance* is the most that the debt may
// be. An allowance is a part of the room that the others have left, so however many owners use
// theirs up, there is some for the next. The excess that a server starts with has no owner, and
// takes up room in the same way. docs/limits.md has the figures.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "db/value/value.h"

namespace mood {

struct Debtor {
  ObjId id = kNothing;
  bool is_wizard = false;
};

// What a run has added beyond the cap, and what kind of run it is.
struct Growth {
  std::int64_t bytes = 0;        // The greater of `live` and the growth of resident memory.
  std::int64_t live = 0;         // What it has allocated and not freed.
  std::int64_t live_blocks = 0;  // The part of that in values.
  bool is_typed = false;         // It is a task's first run, and the task is no fork.
  bool has_freed = false;        // It has called a builtin such as recycle() or kill_task().
};

class MemoryDebts {
 public:
  explicit MemoryDebts(std::int64_t cap = 0) : cap_(cap) {}

  void start_with(std::int64_t excess) { inherited_ = excess; }
  // Call it with each measurement. The excess is negative under the cap.
  void note_excess(std::int64_t excess);
  // Whether memory is so far under the cap that all debts are forgiven.
  bool is_comfortable() const;

  // Whether `bytes` more would take the owner past the allowance.
  bool is_overdrawn(Debtor owner, std::int64_t bytes) const;
  // Whether a run may wait or end with this growth. It allows a little more than is_overdrawn(), so
  // that an owner who is overdrawn can still clean up.
  bool may_keep(Debtor owner, const Growth& growth) const;
  // How much a run that began at `excess_before` may add for as long as it runs.
  std::int64_t working_room(Debtor owner, std::int64_t excess_before, bool is_typed) const;
  // The excess at which work on the pool is stopped, if it is growing.
  std::int64_t greatest_excess_for_jobs() const;

  // Adds to the owner's debt or, if `bytes` is negative, takes from it.
  void charge(ObjId owner, std::int64_t bytes);

 private:
  std::int64_t debt_of(ObjId owner) const;
  std::int64_t allowance_of(Debtor owner) const;
  std::int64_t room_left() const;
  std::int64_t least_allowance() const;
  bool is_deep_in_debt(Debtor owner) const;

  std::int64_t cap_;
  std::int64_t excess_ = 0;
  std::int64_t inherited_ = 0;  // What is left of the excess that the server started with.
  std::int64_t total_ = 0;      // The sum of `debts_`.
  std::unordered_map<ObjId, std::int64_t> debts_;
};

}  // namespace mood
