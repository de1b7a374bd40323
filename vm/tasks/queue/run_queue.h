// Decides which task runs next: the earliest due of the account that has used the least time.
//
// This folder shares out turns, so that a player with many tasks cannot starve the others. An
// *account* is one player's queue of tasks, in the order that they are due. Its *usage* is the time
// that its turns have taken. The *fair share* rule (fair_share.h) is that the lowest usage goes
// first, that those within 5 ms of the last one served simply take turns, and that idling earns no
// credit. InputQueue (input_queue.h) applies the same rule to connections that have typed a line.
//
// Each account is in one of two heaps. A *sleeping* account is ordered by when its first task is
// due, and a *ready* one by the fair share rule. begin_turn() moves every account whose first task
// has fallen due from the sleeping heap to the ready heap, takes out the best ready account, and
// returns that account's first task. finish_turn() adds the turn's time to the account's usage, and
// puts the account back to sleep. If it has another task due, the next begin_turn() makes it ready
// again, behind those that it ties with. An account with no tasks left is deleted.
//
// An account keeps its tasks in three *lanes*, each a heap, and only those in the *live* lane get
// turns. *Held* tasks wait to be released, and *doomed* ones to be killed. A task is held or doomed
// only by being in that lane, so a million of them change lanes when two heaps are swapped.
#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "vm/tasks/queue/fair_share.h"
#include "vm/tasks/state/task.h"

namespace mood {

// Every task that is not running is here, in its account's heap. Tasks do not move when they fall
// due; only accounts do. So a million timers that expire together delay nobody.
class RunQueue {
 public:
  void add(Task& task);
  void remove(Task& task);

  // The task whose turn it is, or null if none is due. Given a task, the caller must remove() it,
  // and afterwards call finish_turn() with the time that the turn took.
  Task* begin_turn(Microseconds now);
  void finish_turn(Microseconds cost);
  // Makes all accounts start level again. Call it when there is nothing to do.
  void forgive() { share_.forgive(); }
  // No task is due before this moment. It is kAlready if an account is ready, and kNever if no task
  // will fall due by itself.
  Microseconds earliest() const;

  // These two move a queued task to the held lane, and back.
  void hold(Task& task) { move(task, Lane::Held); }
  void release(Task& task) { move(task, Lane::Live); }
  bool is_held(const Task& task) const;
  std::size_t count_held() const { return held_; }
  // These three move an owner's tasks, but never doomed ones, and return how many they moved.
  std::size_t hold_all(ObjId owner) { return move_all(owner, Lane::Live, Lane::Held); }
  std::size_t release_all(ObjId owner) { return move_all(owner, Lane::Held, Lane::Live); }
  std::size_t doom_all(ObjId owner, const std::vector<Task*>& spared);
  bool is_doomed(const Task& task) const;
  std::vector<TaskId> doomed_ids(ObjId owner) const;
  // A task that is removed and added again, as by a wake or a rollback, returns to its lane. Call
  // this between turns, to forget the lanes of the tasks that were removed for good.
  void forget_removed() {
    if (!removed_.empty()) {
      removed_.clear();
    }
  }

  // How many of the owner's tasks count toward queued_task_limit: all but those in an external
  // wait.
  std::size_t counted_tasks(ObjId owner) const;
  std::size_t all_tasks(ObjId owner) const;
  std::vector<Task*> tasks_of(ObjId owner) const;
  std::vector<ObjId> owners() const;
  // The tasks of all accounts that are in an external wait.
  std::vector<Task*> waiting_outside() const;
  // How far the owner's usage is above the level at which all start, for queue_info().
  Microseconds usage(ObjId owner) const;

  // These three are about all accounts. For speed they read the keys in the heaps, and touch a Task
  // only to settle a tie.
  std::size_t count_in(TaskState state) const { return by_state_[static_cast<std::size_t>(state)]; }
  std::size_t count_due(Microseconds now) const;  // In the live lanes only.
  // The `limit` tasks that are due soonest, in the order that they are due.
  std::vector<const Task*> soonest(std::size_t limit) const;

 private:
  enum class Lane : std::uint8_t { Live, Held, Doomed };

  struct Account : HeapNode {
    Heap& lane(Lane which) { return lanes[static_cast<std::size_t>(which)]; }
    Heap& live() { return lane(Lane::Live); }
    std::size_t size() const { return lanes.front().size() + held + doomed; }
    Lane lane_of(const Task& task);

    ObjId owner = kNothing;
    std::array<Heap, 3> lanes;
    std::size_t held = 0;  // The sizes of those two lanes, which recount() keeps.
    std::size_t doomed = 0;
    std::size_t uncounted = 0;  // How many of the tasks are in an external wait.
    Microseconds usage = 0;
    bool ready = false;  // It is in `ready_`, or is being served.
  };

  // A task that was removed from the held or the doomed lane. A new task may get the same id or the
  // same address, so both are compared.
  struct Removed {
    const Task* task;
    Lane lane;
  };

  Account* find(ObjId owner) const;
  // Puts the account in `sleeping_` under its first live task's due time. An account with no live
  // task is left out of both heaps, and one with no task at all is deleted.
  void put_to_sleep(Account& account);
  // Calls put_to_sleep(), unless finish_turn() is going to.
  void settle(Account& account);
  // If the task was removed from the held or the doomed lane, puts it back and returns true.
  bool return_to_lane(Account& account, Task& task);
  void remove_from_lane(Account& account, Task& task);
  // Call it after any change to the held or the doomed lane.
  void recount(Account& account);
  void move(Task& task, Lane to);
  std::size_t move_all(ObjId owner, Lane from, Lane to);

  mutable std::unordered_map<ObjId, Account> accounts_;
  mutable Account* recent_ = nullptr;  // What find() last found, to save a lookup.
  Account* serving_ = nullptr;         // The account whose turn it is. It is in neither heap.
  Heap sleeping_;                      // By when each account's first task is due.
  Heap ready_;  // By FairShare::priority(). A due task may since have been killed.
  FairShare share_;
  std::uint64_t arrivals_ = 0;
  std::size_t held_ = 0;
  std::unordered_map<TaskId, Removed> removed_;
  // How many tasks are in each state. A task's state must not change while it is queued.
  std::array<std::size_t, static_cast<std::size_t>(TaskState::Running) + 1> by_state_{};
};

}  // namespace mood
