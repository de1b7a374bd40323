// What running code needs from whatever keeps the process within its memory cap.
//
// An *errand* is work that is done for an owner but is not MOO code, and that the owner can make
// large: splitting a typed line into words, or compiling a verb. It is charged and stopped as a run
// is, whether or not a task is running.
#pragma once

#include <functional>
#include <new>
#include <string>

#include "db/value/allocation.h"
#include "db/value/value.h"

namespace mood {

class RunContext;
class World;

class MemoryGuard : public AllocationWatcher {
 public:
  // Between these two calls, the guard may read the context's frames and end its batch.
  void follow(RunContext& context, const World& world) {
    context_ = &context;
    world_ = &world;
    if (is_tight_) [[unlikely]] {
      follow_while_tight();
    }
  }
  void stop_following() { context_ = nullptr; }

  // Whether the run may go on holding what it has added so far. If not, it must be aborted.
  bool may_keep() { return !is_tight_ || may_keep_while_tight(); }
  // For a run that the guard has stopped, who was stopped and why. Otherwise it is empty.
  virtual std::string reason_for_stop() const = 0;

  // Errands may nest. begin_errand() gives the argument for its end_errand().
  virtual ObjId begin_errand(ObjId owner) = 0;
  virtual bool errand_may_keep() = 0;
  virtual void end_errand(ObjId outer_owner) = 0;

  // Gives a function, which any thread may call, that tells whether the process has no room left.
  virtual std::function<bool()> fullness_gauge() const = 0;

 protected:
  // Every run passes through the functions above, so they do little unless memory is short.
  virtual void follow_while_tight() = 0;
  virtual bool may_keep_while_tight() = 0;

  bool is_tight_ = false;
  RunContext* context_ = nullptr;
  const World* world_ = nullptr;  // The world of the latest run.
};

// The guard that watches this thread's allocations, or null if there is no cap.
inline constinit thread_local MemoryGuard* memory_guard = nullptr;

// Throws std::bad_alloc if the running task may keep no more. Call it before taking memory that a
// rollback would not give back.
void require_room_to_keep();

// While it lives, allocations are charged to the owner, and may be refused with std::bad_alloc.
class Errand {
 public:
  explicit Errand(ObjId owner, Refusable refusable = Refusable::Anything);
  Errand(const Errand&) = delete;
  Errand& operator=(const Errand&) = delete;
  ~Errand();

  // Throws std::bad_alloc if the owner may not keep what the errand has made.
  void require_room_to_keep() const;

 private:
  MemoryGuard* guard_ = memory_guard;
  ObjId outer_owner_;
  RefusalScope scope_;
};

// Calls `work` with an Errand, between tasks. Returns false if it was refused memory.
template <typename Work>
bool run_errand(ObjId owner, Work work) {
  try {
    const Errand errand(owner);
    work(errand);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

}  // namespace mood
