#include "server/session/login_timeouts.h"

#include <algorithm>
#include <cstdint>

#include "vm/runtime/server_options.h"

namespace mood {

void LoginTimeouts::add(Session& session) {
  std::list<Session*>& queue = waiting_[session.handler];
  session.link->login_wait = queue.insert(queue.end(), &session);
}

void LoginTimeouts::note_activity(Session& session) {
  if (const auto& place = session.link->login_wait) {
    std::list<Session*>& queue = waiting_[session.handler];
    queue.splice(queue.end(), queue, *place);
  }
}

void LoginTimeouts::remove(Session& session) {
  if (auto& place = session.link->login_wait) {
    std::list<Session*>& queue = waiting_[session.handler];
    queue.erase(*place);
    place.reset();
    if (queue.empty()) {
      waiting_.erase(session.handler);
    }
  }
}

std::optional<LoginTimeouts::Deadline> LoginTimeouts::earliest() const {
  std::optional<Deadline> earliest;
  for (const auto& [handler, queue] : waiting_) {
    Int limit = settings_.login_seconds;
    if (const Value* option = options_.find("connect_timeout", handler)) {
      limit = option->is(Type::Int) ? option->as_int() : 0;
    }
    if (limit <= 0) {
      continue;
    }
    const Int time = queue.front()->link->last_activity + std::min<Int>(limit, INT32_MAX) + 1;
    if (!earliest || time < earliest->time) {
      earliest = {queue.front(), time};
    }
  }
  return earliest;
}

}  // namespace mood
