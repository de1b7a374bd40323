// Hands tasks' requests to the processes that have enrolled for them, and wakes the tasks again.
#pragma once

#include <cstddef>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "vm/runtime/call.h"
#include "vm/tasks/state/connections.h"

namespace mood {
class BuiltinTable;
class Scheduler;
}  // namespace mood

namespace mood::control {

// The connection to one worker, as Workers sees it. Peer implements it.
class WorkerLink {
 public:
  virtual ~WorkerLink() = default;
  // Whether so much output to the worker is unsent that it should be given no new work.
  virtual bool is_congested() const = 0;
  // Sends the line once all changes made before it are durable. It may be called during a task.
  virtual void send_after_commit(std::string line) = 0;
};

// A worker's type is the name of a kind of work that it offers. Returns `name` in lower case, as
// types are kept, or an empty string if it is not a valid name for a type.
std::string worker_type_named(std::string_view name);

struct WorkerTypeSummary {
  std::string type;
  std::size_t workers = 0;
  std::size_t queued = 0;
  std::size_t active = 0;
};

class Workers {
 public:
  explicit Workers(Scheduler& scheduler) : scheduler_(scheduler) {}

  // Queues a request and suspends the calling task, or raises an error. worker_request() returns
  // the result as its own.
  Result request(const Call& call, const std::string& type, const Value& args,
                 std::optional<double> timeout_seconds);
  std::vector<WorkerTypeSummary> summary() const;
  // summary() as a MOO list of maps.
  Value summary_value() const;

  // Call the functions below only between tasks.

  bool is_enrolled(const WorkerLink& link) const;
  void enrol(WorkerLink& link, std::set<std::string> types, std::size_t concurrency);
  // Removes a worker. The requests that it was working on raise E_EXEC in their tasks, and so do
  // queued requests of any type that has no worker left.
  void dismiss(const WorkerLink& link);
  // Wakes the task that made request `id`. Does nothing unless that worker has the request.
  void answer(const WorkerLink& link, Int id, Outcome outcome);
  // Gives waiting requests to the workers that have room, the oldest first.
  void dispatch();
  // Forgets every worker and request, and leaves their tasks waiting.
  void clear();

 private:
  struct Worker {
    WorkerLink* link = nullptr;
    std::set<std::string> types;
    std::size_t concurrency = 1;
    // The ids of the requests that the worker has been given. One whose task has stopped waiting
    // stays here until it is answered, since the worker is still busy with it.
    std::set<Int> active;
  };
  struct Request {
    std::string type;
    WaitTicket ticket;
    std::string line;          // The message to send, kept only while it is queued.
    Worker* worker = nullptr;  // The worker that has it, or null while it is queued.
  };
  // The state of one type. Ids only rise, so the first in `waiting` is the oldest request.
  struct Queue {
    std::size_t workers = 0;
    std::size_t active = 0;
    std::set<Int> waiting;
  };

  // Gives the worker the oldest queued request of its types. False if it has no room or none waits.
  bool give_oldest(Worker& worker);
  // Called when a request's task times out, or is killed or cancelled. Tells the worker that has
  // the request, or else takes the request off its queue.
  void abandon(Int id);
  // Removes a request, and returns the ticket that wakes its task.
  WaitTicket forget(Int id);

  Scheduler& scheduler_;
  std::list<Worker> workers_;  // The worker that was given work longest ago is first.
  std::map<std::string, Queue> queues_;
  std::map<Int, Request> requests_;
  std::size_t queued_bytes_ = 0;
  Int last_id_ = 0;
};

void add_worker_builtins(BuiltinTable& table, Workers& workers);

}  // namespace mood::control
