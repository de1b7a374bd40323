// Keeps the process's memory near its cap by finding the owners who make it grow.
//
// Values are shared between tasks and objects, so nobody can be said to own a given byte. But
// growth has an owner: the outermost programmer on the running task's stack who is not a wizard, or
// else the task's player. One run may add a share of the cap. Once the process is over the cap,
// memory_debts.h says what each owner may add.
//
// Resident memory is the truth. It is measured when the clock has moved, and also when the thread
// has allocated half of what was left under the cap, so no burst can go far unseen. From when it
// passes the cap until it is well under again, memory is *tight*. The allocator then tallies what
// each run allocates and frees, because a run that reuses freed memory keeps it just the same, but
// does not add to the resident figure.
//
// An allocator keeps freed memory for a while, and the system counts that as in use. So before a
// run is stopped on that figure, freed memory is handed back and the process is measured again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <unordered_map>

#include "db/value/value.h"
#include "vm/platform/clock.h"
#include "vm/runtime/memory_guard.h"
#include "vm/tasks/accounting/memory_debts.h"
#include "vm/tasks/accounting/run_shares.h"

namespace mood {

class Log;
struct Task;

// The functions are called from inside the allocator, so they must not use operator new.
struct MemoryCap {
  std::int64_t bytes = 0;  // With 0 there is no cap.
  // Gives the bytes that the process holds now. Any thread may call it.
  std::function<std::int64_t()> measure;
  // Hands freed memory back to the system, so that `measure` no longer counts it.
  std::function<void()> release;
  // If set, turns on or off the handing back of memory at the moment when it is freed.
  std::function<void(bool)> release_at_once;
};

class MemoryWatch final : public MemoryGuard {
 public:
  MemoryWatch(const Clock& clock, Log& log) : clock_(clock), log_(log) {}
  MemoryWatch(const MemoryWatch&) = delete;
  MemoryWatch& operator=(const MemoryWatch&) = delete;
  ~MemoryWatch() override;

  void set_cap(MemoryCap cap);

  void begin_run(const Task& task);
  // Whether the running task must be aborted. Once true, it stays so until the next run.
  bool is_exceeded();
  // False while the running task's owner is overdrawn.
  bool admits_fork();
  // Call it once all that the run left behind has been freed.
  void end_run(bool was_aborted);

  bool admits_allocation(std::size_t bytes) override;
  std::string reason_for_stop() const override;
  ObjId begin_errand(ObjId owner) override;
  bool errand_may_keep() override;
  void end_errand(ObjId outer_owner) override;
  std::function<bool()> fullness_gauge() const override;

 private:
  enum class Stop : std::uint8_t { None, RunTooLarge, OwnerOverdrawn };

  // When an owner's next line may be logged, and how many have been left out meanwhile.
  struct Reports {
    Microseconds next = 0;
    std::int64_t left_out = 0;
  };

  bool is_over_cap() const { return used_ > cap_.bytes; }
  void take_thread();
  void measure();
  void refresh();
  void release_and_measure();
  bool has_released_lately() const;
  void tighten();
  void set_tight(bool is_tight);
  void plan_next_check(std::int64_t pending);

  void begin_work(ObjId player, bool is_typed);
  void note_start();
  void end_work(bool was_aborted);
  Debtor debtor(ObjId id) const;
  Debtor present_owner() const;
  Growth growth(std::int64_t pending = 0) const;
  template <typename Test>
  bool is_confirmed(std::int64_t pending, Test is_too_much);
  bool has_outgrown_room(std::int64_t pending);
  void follow_while_tight() override { shares_.begin(present_owner()); }
  bool may_keep_while_tight() override;
  void stop(Stop reason, std::int64_t pending = 0);
  void report(const char* action, ObjId owner);

  const Clock& clock_;
  Log& log_;
  MemoryCap cap_;
  MemoryDebts debts_;
  bool has_begun_ = false;  // Whether any work has begun under this cap.
  std::int64_t used_ = 0;
  Microseconds measured_at_ = 0;
  std::int64_t next_measure_ = 0;  // A reading of AllocationMeter::allocated.
  Microseconds next_release_ = 0;
  Microseconds next_warning_ = 0;
  std::unordered_map<ObjId, Reports> reports_;

  // The rest is about the work in progress: a run, or an errand between runs.
  bool is_running_ = false;
  int errands_ = 0;
  ObjId player_ = kNothing;
  ObjId errand_owner_ = kNothing;
  bool is_typed_ = false;
  std::int64_t used_before_ = 0;
  std::int64_t live_before_ = 0;
  std::int64_t live_blocks_before_ = 0;
  std::int64_t live_before_errand_ = 0;
  RunShares shares_;
  Stop stop_ = Stop::None;
  ObjId stopped_owner_ = kNothing;
};

}  // namespace mood
