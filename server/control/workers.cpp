#include "server/control/workers.h"

#include <algorithm>
#include <utility>

#include "db/value/characters.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "server/control/messages.h"
#include "vm/runtime/server_options.h"
#include "vm/tasks/scheduler.h"

namespace mood::control {
namespace {

constexpr std::size_t kLongestTypeName = 64;
constexpr Int kDefaultQueuedRequests = 1'000;
constexpr std::size_t kMostQueuedBytes = std::size_t{256} << 20;

Raised timed_out() {
  return {Error::Quota, "The worker did not answer in time"};
}

bool is_type_character(char character) {
  return ascii::is_letter(character) || ascii::is_digit(character) ||
         std::string_view("_-./").find(character) != std::string_view::npos;
}

}  // namespace

std::string worker_type_named(std::string_view name) {
  const bool is_valid =
      name.size() <= kLongestTypeName && std::ranges::all_of(name, is_type_character);
  return is_valid ? Text().fold(name) : "";
}

Result Workers::request(const Call& call, const std::string& type, const Value& args,
                        std::optional<double> timeout_seconds) {
  const auto queue = queues_.find(type);
  if (queue == queues_.end()) {
    return call.raise(Error::Type, "No worker of that type");
  }
  if (timeout_seconds == 0.0) {
    return call.raise(timed_out());
  }
  if (std::cmp_greater_equal(queue->second.waiting.size(),
                             call.options().integer("max_worker_queue", kDefaultQueuedRequests))) {
    return call.raise(Error::Quota, "Resource limit exceeded: $server_options.max_worker_queue");
  }
  const Int id = ++last_id_;
  Request made{.type = type};
  try {
    made.line = request_line(std::to_string(id), "work", map_of({{"type", type}, {"args", args}}));
  } catch (const RpcError& error) {
    return call.raise(error.code == ErrorCode::TooLarge ? Error::Quota : Error::InvArg,
                      std::string("Cannot send the request: ") + error.what());
  }
  if (queued_bytes_ + made.line.size() > kMostQueuedBytes) {
    return call.raise(Error::Quota, "Too much is queued for workers");
  }
  Result result = scheduler_.wait_for(call,
                                      {.description = "worker_request " + type,
                                       .timeout_seconds = timeout_seconds,
                                       .at_timeout = timed_out(),
                                       .abandoned = [this, id] { abandon(id); }},
                                      made.ticket);
  if (result.kind == Result::Kind::Suspended) {
    queued_bytes_ += made.line.size();
    queue->second.waiting.insert(id);
    requests_.emplace(id, std::move(made));
  }
  return result;
}

std::vector<WorkerTypeSummary> Workers::summary() const {
  std::vector<WorkerTypeSummary> types;
  types.reserve(queues_.size());
  for (const auto& [type, queue] : queues_) {
    types.push_back({type, queue.workers, queue.waiting.size(), queue.active});
  }
  return types;
}

Value Workers::summary_value() const {
  Value list = Value::list_of();
  for (const WorkerTypeSummary& each : summary()) {
    list_append(list, map_of({{"type", each.type},
                              {"workers", each.workers},
                              {"queued", each.queued},
                              {"active", each.active}}));
  }
  return list;
}

bool Workers::is_enrolled(const WorkerLink& link) const {
  return std::ranges::find(workers_, &link, &Worker::link) != workers_.end();
}

void Workers::enrol(WorkerLink& link, std::set<std::string> types, std::size_t concurrency) {
  for (const std::string& type : types) {
    ++queues_[type].workers;
  }
  workers_.push_back({&link, std::move(types), concurrency});
}

void Workers::dismiss(const WorkerLink& link) {
  const auto worker = std::ranges::find(workers_, &link, &Worker::link);
  if (worker == workers_.end()) {
    return;
  }
  const auto fail_all = [this](const std::set<Int>& ids) {
    while (!ids.empty()) {
      scheduler_.wake(forget(*ids.begin()), Raised(Error::Exec, "The worker went away"));
    }
  };
  fail_all(worker->active);
  for (const std::string& type : worker->types) {
    if (Queue& queue = queues_.at(type); --queue.workers == 0) {
      fail_all(queue.waiting);
      queues_.erase(type);
    }
  }
  workers_.erase(worker);
}

void Workers::answer(const WorkerLink& link, Int id, Outcome outcome) {
  const auto found = requests_.find(id);
  if (found != requests_.end() && found->second.worker != nullptr &&
      found->second.worker->link == &link) {
    scheduler_.wake(forget(id), std::move(outcome));
  }
}

void Workers::dispatch() {
  // A worker that is given a request moves to the back of the list. So workers take turns, and the
  // loop comes to that worker again in case it has room for more.
  for (auto worker = workers_.begin(); worker != workers_.end() && queued_bytes_ != 0;) {
    if (!give_oldest(*worker)) {
      ++worker;
    } else if (std::next(worker) != workers_.end()) {
      workers_.splice(workers_.end(), workers_, worker++);
    }
  }
}

void Workers::clear() {
  requests_.clear();
  queues_.clear();
  workers_.clear();
  queued_bytes_ = 0;
}

bool Workers::give_oldest(Worker& worker) {
  if (worker.active.size() >= worker.concurrency || worker.link->is_congested()) {
    return false;
  }
  Queue* oldest = nullptr;
  for (const std::string& type : worker.types) {
    Queue& queue = queues_.at(type);
    if (!queue.waiting.empty() &&
        (oldest == nullptr || *queue.waiting.begin() < *oldest->waiting.begin())) {
      oldest = &queue;
    }
  }
  if (oldest == nullptr) {
    return false;
  }
  const Int id = *oldest->waiting.begin();
  oldest->waiting.erase(id);
  ++oldest->active;
  worker.active.insert(id);
  Request& given = requests_.at(id);
  given.worker = &worker;
  queued_bytes_ -= given.line.size();
  worker.link->send_after_commit(std::exchange(given.line, {}));
  return true;
}

void Workers::abandon(Int id) {
  const auto found = requests_.find(id);
  if (found == requests_.end()) {
    return;
  }
  if (const Worker* worker = found->second.worker) {
    worker->link->send_after_commit(request_line("", "abandon", map_of({{"id", id}})));
  } else {
    forget(id);
  }
}

WaitTicket Workers::forget(Int id) {
  const Request gone = std::move(requests_.extract(id).mapped());
  Queue& queue = queues_.at(gone.type);
  if (gone.worker != nullptr) {
    gone.worker->active.erase(id);
    --queue.active;
  } else {
    queue.waiting.erase(id);
    queued_bytes_ -= gone.line.size();
  }
  return gone.ticket;
}

}  // namespace mood::control
