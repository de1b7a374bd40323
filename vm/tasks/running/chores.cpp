#include "vm/tasks/running/chores.h"

#include <algorithm>
#include <optional>
#include <string_view>

#include "db/world/finalization.h"
#include "vm/tasks/running/holds.h"
#include "vm/tasks/running/supervisor.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood {

Microseconds Chores::next_alarm() const {
  return std::min(use_.channels.next_alarm(), use_.scopes.next_deadline());
}

Microseconds Chores::next_due() const {
  const bool has_work =
      !deferred_.empty() || use_.holds.may_have_overdue() || needs_finalization(use_.world);
  return has_work ? kAlready : next_alarm();
}

void Chores::do_next(Microseconds now) {
  if (!deferred_.empty()) {
    const std::function<void()> action = std::move(deferred_.front());
    deferred_.pop_front();
    action();
  } else if (use_.holds.may_have_overdue()) {
    use_.holds.cancel_overdue();
  } else if (next_alarm() > now) {
    finalize_one();
  } else if (next_alarm() == use_.channels.next_alarm()) {
    use_.channels.ring_next_alarm();
  } else {
    use_.holds.expire_scope(use_.scopes.next_to_expire());
  }
}

void Chores::finalize_one() {
  if (const std::optional<Value> value = begin_finalization(use_.world)) {
    const ObjId owner =
        value->is(Type::Waif) ? value->as_waif().owner : use_.world.find(*value)->owner;
    use_.holds.run_hook({Suspect::Kind::Recycling, static_cast<std::int32_t>(number(owner))}, [&] {
      const std::string_view verb = value->is(Type::Waif) ? ":recycle" : "recycle";
      use_.supervisor.start_verb(*value, verb, Value::list_of(), kNothing, Value(), {});
    });
    finish_finalization(use_.world, *value);
  }
}

}  // namespace mood
