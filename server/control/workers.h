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

// The way to one worker.
class WorkerLink {
 public:
  virtual ~WorkerLink() = default;
  virtual bool is_congested() const = 0;
  // The line leaves when all that was done before it is stored. It may be called during a task.
  virtual void send_after_commit(std::string line) = 0;
};

// A type as it is kept, in lower case; empty if no type can have that name.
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

  // For worker_request() to return.
  Result request(const Call& call, const std::string& type, const Value& args,
                 std::optional<double> timeout_seconds);
  std::vector<WorkerTypeSummary> summary() const;
  // The same, as a list of maps.
  Value summary_value() const;

  // The rest is for between tasks.

  bool is_enrolled(const WorkerLink& link) const;
  void enrol(WorkerLink& link, std::set<std::string> types, std::size_t concurrency);
  // Its requests raise E_EXEC, as do those that no other worker could take.
  void dismiss(const WorkerLink& link);
  // Does nothing unless the request is with that worker.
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
    // One that nobody wants any more stays until it is answered, since the worker is still busy.
    std::set<Int> active;
  };
  struct Request {
    std::string type;
    WaitTicket ticket;
    std::string line;          // While it is queued.
    Worker* worker = nullptr;  // From then on.
  };
  struct Queue {
    std::size_t workers = 0;
    std::size_t active = 0;
    std::set<Int> waiting;
  };

  bool give_oldest(Worker& worker);
  void abandon(Int id);
  WaitTicket forget(Int id);

  Scheduler& scheduler_;
  std::list<Worker> workers_;  // The one that was given work longest ago is first.
  std::map<std::string, Queue> queues_;
  std::map<Int, Request> requests_;
  std::size_t queued_bytes_ = 0;
  Int last_id_ = 0;
};

void add_worker_builtins(BuiltinTable& table, Workers& workers);

}  // namespace mood::control
