// Decides whose turn it is: the least served account's, and of its tasks the earliest due.
#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "vm/tasks/queue/fair_share.h"
#include "vm/tasks/state/task.h"

namespace mood {

// Every task that is not running is here, in its account's heap. Tasks do not move when they fall
// due, only accounts do, so a million timers that expire together delay nobody.
class RunQueue {
 public:
  void add(Task& task);
  void remove(Task& task);

  // The task whose turn it is, if any is due. The caller removes it, and calls finish_turn().
  Task* begin_turn(Microseconds now);
  void finish_turn(Microseconds cost);
  // For when there is nothing to do: all start level again.
  void forgive() { share_.forgive(); }
  // No task is due before this.
  Microseconds earliest() const;

  // Those that count toward its limit: all that do not wait for the outside.
  std::size_t counted_tasks(ObjId owner) const;
  std::size_t all_tasks(ObjId owner) const;
  std::vector<Task*> tasks_of(ObjId owner) const;
  std::vector<ObjId> owners() const;
  Microseconds usage(ObjId owner) const;

  // These three are about all accounts. They read the heaps' keys, and a task only to settle a tie.
  std::size_t count_in(TaskState state) const { return by_state_[static_cast<std::size_t>(state)]; }
  std::size_t count_due(Microseconds now) const;
  // In the order that they are due.
  std::vector<const Task*> soonest(std::size_t limit) const;

 private:
  struct Account : HeapNode {
    ObjId owner = kNothing;
    Heap tasks;
    std::size_t uncounted = 0;
    Microseconds usage = 0;
    bool ready = false;
  };

  Account* find(ObjId owner) const;
  void put_to_sleep(Account& account);

  mutable std::unordered_map<ObjId, Account> accounts_;
  mutable Account* recent_ = nullptr;
  Account* serving_ = nullptr;  // In neither heap.
  Heap sleeping_;               // By when their first task is due.
  Heap ready_;                  // By rank. Their due tasks may have been killed since.
  FairShare share_;
  std::uint64_t arrivals_ = 0;
  // A task's state stays as it is while it is queued.
  std::array<std::size_t, static_cast<std::size_t>(TaskState::Running) + 1> by_state_{};
};

}  // namespace mood
