#include "vm/holdings/holders_builtin.h"

#include <optional>
#include <utility>

#include "db/value/list.h"
#include "vm/holdings/surveyor.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/tasks/scheduler_internals.h"

namespace mood::holdings {
namespace {

constexpr Int kDefaultOwnerCount = 10;

struct BuiltinState {
  Scheduler& scheduler;
  Surveyor& surveyor;
};

// How one call wants its answer.
struct Question {
  // Lists fewer owners rather than pass the size limit, so that a wizard always learns the largest.
  Value answer(const Holdings& holdings) const {
    Value owners = Value::list_of();
    for (const OwnerHoldings& each : holdings.owners) {
      if (std::ssize(owners.as_list()) == count) {
        break;
      }
      Value owner = owner_value(each, text);
      if (owners.weight() + owner.weight() > max_weight) {
        break;
      }
      list_append(owners, std::move(owner));
    }
    return owners;
  }

  Int count = 0;
  std::size_t max_weight = 0;
  Text text;
};

Result memory_holders(BuiltinState& state, Call& call, std::optional<Int> count) {
  const Question question{count.value_or(kDefaultOwnerCount), call.limits().max_list_weight,
                          call.text()};
  if (question.count < 0) {
    return Error::InvArg;
  }
  if (call.out_of_time()) {
    return Result::aborted(AbortReason::Seconds);
  }
  if (const Holdings* holdings = state.surveyor.try_at_once()) {
    return question.answer(*holdings);
  }
  WaitTicket ticket;
  Result result = state.scheduler.wait_for(call, {}, ticket);
  if (result.kind == Result::Kind::Suspended) {
    state.surveyor.await([&scheduler = state.scheduler, ticket, question](const Holdings& found) {
      if (scheduler.is_waiting(ticket)) {
        scheduler.wake(ticket, question.answer(found));
      }
    });
  }
  return result;
}

}  // namespace

void add_holders_builtin(BuiltinTable& table, Scheduler& scheduler, Surveyor& surveyor) {
  table.begin_family("Memory");
  table
      .add<memory_holders>(table.own<BuiltinState>(BuiltinState{scheduler, surveyor}),
                           "memory_holders([count])",
                           "Lists the owners who hold most memory, and in what. It may suspend.")
      .wizard_only();
}

Surveyor& surveyor_of(Scheduler& scheduler) {
  const Builtin* builtin = internals_of(scheduler).use.builtins.find("memory_holders");
  MOOD_ASSERT(builtin != nullptr);
  return static_cast<BuiltinState*>(builtin->state)->surveyor;
}

}  // namespace mood::holdings
