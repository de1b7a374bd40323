#include "vm/tasks/running/chores.h"

#include <algorithm>
#include <optional>
#include <string_view>

#include "db/world/finalization.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/running/supervisor.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood {

Microseconds Chores::next_alarm() const {
  return std::min(use_.channels.next_alarm(), use_.scopes.next_deadline());
}

Microseconds Chores::next_due() const {
  return !deferred_.empty() || needs_finalization(use_.world) ? kAlready : next_alarm();
}

void Chores::do_next(Microseconds now) {
  if (!deferred_.empty()) {
    const std::function<void()> action = std::move(deferred_.front());
    deferred_.pop_front();
    action();
  } else if (next_alarm() > now) {
    finalize_one();
  } else if (next_alarm() == use_.channels.next_alarm()) {
    use_.channels.ring_next_alarm();
  } else {
    use_.endings.expire_scope(use_.scopes.next_to_expire());
  }
}

void Chores::finalize_one() {
  if (const std::optional<Value> value = begin_finalization(use_.world)) {
    const std::string_view verb = value->is(Type::Waif) ? ":recycle" : "recycle";
    use_.supervisor.start_verb(*value, verb, Value::list_of(), kNothing, Value(), {});
    finish_finalization(use_.world, *value);
  }
}

}  // namespace mood
