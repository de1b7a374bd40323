// Keeps the process's memory near its cap by finding the tasks that make it grow.
//
// Values are shared between tasks and objects, so nobody can be said to own a given byte. But
// growth has an owner: the task that was running when the process grew. One run may add a share of
// the cap. Once the process is over the cap, what each player's tasks add is kept as that player's
// *debt*, and a player whose debt passes a small *grace* is *overdrawn*. docs/limits.md has the
// figures.
//
// An allocator keeps freed memory for a while, and the system counts that as in use. So before any
// task is refused, freed memory is handed back and the process is measured again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <unordered_map>

#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

class Log;
struct Task;

struct MemoryCap {
  std::int64_t bytes = 0;                 // With 0 there is no cap.
  std::function<std::int64_t()> measure;  // Gives the bytes that the process holds now.
  // Hands freed memory back to the system, so that `measure` no longer counts it.
  std::function<void()> release;
};

class MemoryWatch {
 public:
  MemoryWatch(const Clock& clock, Log& log) : clock_(clock), log_(log) {}

  void set_cap(MemoryCap cap);

  void begin_run(const Task& task);
  // Whether the running task must be aborted. Once true, it stays so until the next run.
  bool is_exceeded();
  // False while the running task's player is overdrawn.
  bool admits_fork();
  // Call it once all that the run left behind has been freed.
  void end_run(bool was_aborted);

 private:
  bool is_over_cap() const { return used_ > cap_.bytes; }
  bool is_overdrawn() const;
  bool has_grown_too_much() const;
  void refresh();
  void measure();
  void release_and_measure();

  const Clock& clock_;
  Log& log_;
  MemoryCap cap_;
  Microseconds measured_at_ = 0;
  Microseconds next_release_for_fork_ = 0;
  std::int64_t used_ = 0;
  std::int64_t used_before_run_ = 0;
  ObjId player_ = kNothing;
  bool exceeded_ = false;
  // What each player's tasks have added since memory went over the cap.
  std::unordered_map<ObjId, std::int64_t> debts_;
};

}  // namespace mood
