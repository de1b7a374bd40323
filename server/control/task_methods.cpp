#include "server/control/task_methods.h"

#include <string>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/control/monitor.h"
#include "server/control/params.h"
#include "server/control/peer.h"
#include "vm/tasks/scheduler.h"

namespace mood::control {
namespace {

constexpr Int kDefaultListedTasks = 100;

// Refuses the request if it has both parameters.
void refuse_both(const Params& params, std::string_view first, std::string_view second) {
  if (params.find(first) != nullptr && params.find(second) != nullptr) {
    Params::refuse(first, "cannot go with `" + std::string(second) + '`');
  }
}

}  // namespace

ObjId TaskMethods::owner_in(const Params& params) const {
  const std::optional<ObjId> owner = params.object("owner", use_.world);
  if (!owner) {
    throw RpcError(ErrorCode::NotFound, "there is no such owner");
  }
  return *owner;
}

Value TaskMethods::list(const Value& body) const {
  const Int limit =
      Params(body, {"limit"}).integer("limit", kDefaultListedTasks, 0, kMostListedTasks);
  Value answer = use_.monitor.tasks(static_cast<std::size_t>(limit));
  Value rows = Value::list_of();
  for (Value row : answer.as_map().find("tasks")->as_list()) {
    if (const auto reason = use_.scheduler.why_held(row.as_map().find("id")->as_int())) {
      map_set(row, "held", name_of(*reason));
    }
    list_append(rows, std::move(row));
  }
  map_set(answer, "tasks", std::move(rows));
  map_set(answer, "held", use_.scheduler.status().held);
  return answer;
}

Value TaskMethods::release(const Value& body) {
  const Params params(body, {"id", "owner", "all"});
  refuse_both(params, "id", "owner");
  refuse_both(params, "id", "all");
  refuse_both(params, "owner", "all");
  if (params.find("owner") == nullptr && params.find("all") == nullptr) {
    const Int id = params.required("id", Type::Int).as_int();
    if (!use_.scheduler.release(id)) {
      throw RpcError(ErrorCode::NotFound, "there is no held task " + std::to_string(id));
    }
    use_.log.info("CONTROL: released task " + std::to_string(id));
    return Value::boolean(true);
  }
  std::optional<ObjId> owner;
  if (params.find("owner") != nullptr) {
    owner = owner_in(params);
  } else if (!params.required("all", Type::Bool).as_bool()) {
    Params::refuse("all", "can only be true");
  }
  const std::size_t count = use_.scheduler.release_tasks_of(owner);
  use_.log.info("CONTROL: released the tasks of " + (owner ? to_literal(*owner) : "every owner") +
                ": " + std::to_string(count));
  return static_cast<Int>(count);
}

void TaskMethods::kill(Peer& peer, const Message& request) {
  const Params params(request.body, {"id", "owner"});
  refuse_both(params, "id", "owner");
  if (params.find("owner") == nullptr) {
    const Int id = params.required("id", Type::Int).as_int();
    if (!use_.scheduler.kill(id)) {
      throw RpcError(ErrorCode::NotFound, "there is no task " + std::to_string(id));
    }
    use_.log.info("CONTROL: killed task " + std::to_string(id));
    peer.answer_after_commit(request.id.empty() ? ""
                                                : result_line(request.id, Value::boolean(true)));
    return;
  }
  const ObjId owner = owner_in(params);
  use_.scheduler.kill_tasks_of(owner, [&log = use_.log, weak = peer.weak_from_this(),
                                       handle = peer.open_request(request.id), id = request.id,
                                       owner](std::size_t count) {
    log.info("CONTROL: killed the tasks of " + to_literal(owner) + ": " + std::to_string(count));
    if (const std::shared_ptr<Peer> asker = weak.lock()) {
      asker->close_request(handle, id.empty() ? "" : result_line(id, static_cast<Int>(count)));
    }
  });
}

}  // namespace mood::control
