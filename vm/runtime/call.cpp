#include "vm/runtime/call.h"

#include "db/journal/journal.h"
#include "db/value/allocation.h"
#include "vm/runtime/blocking_job.h"
#include "vm/runtime/run_context.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/task_host.h"

namespace mood {

World& Call::world() const {
  return context_.world;
}

Text Call::text() const {
  return context_.text;
}

const Dialect& Call::dialect() const {
  return context_.dialect;
}

ServerOptions& Call::options() const {
  return context_.options;
}

const Limits& Call::limits() const {
  return context_.limits;
}

const BuiltinTable& Call::builtins() const {
  return context_.builtins;
}

const Fiber& Call::fiber() const {
  return *context_.fiber;
}

const Frame& Call::frame() const {
  return context_.frame();
}

ObjId Call::programmer() const {
  return frame().programmer;
}

bool Call::is_wizard() const {
  return world().is_wizard(programmer());
}

void Call::set_programmer(ObjId who) const {
  context_.frame().programmer = who;
}

void Call::set_threaded(bool threaded) const {
  context_.frame().threaded = threaded;
}

void Call::watch_frame() const {
  context_.frame().watched = true;
}

void Call::note_freeing() const {
  context_.has_freed = true;
}

const Value& Call::message_of(Error error) const {
  return context_.message_of(error);
}

Result Call::raise(Raised raised) const {
  return context_.hold_raised(std::move(raised));
}

Result Call::raise(Value code, Value message, Value value) const {
  return raise(Raised(std::move(code), std::move(message), std::move(value)));
}

Result Call::finish(Outcome outcome) const {
  if (Value* value = std::get_if<Value>(&outcome)) {
    return std::move(*value);
  }
  return raise(std::get<Raised>(std::move(outcome)));
}

Result Call::over_quota() const {
  return limits().quota_is_catchable ? Result(Error::Quota) : Result::aborted(AbortReason::Seconds);
}

Result Call::within_quota(Value value) const {
  const bool over = (value.is(Type::Str) && value.view().size() > limits().max_string_bytes) ||
                    (value.is(Type::List) && value.weight() > limits().max_list_weight) ||
                    (value.is(Type::Map) && value.weight() > limits().max_map_weight);
  return over ? over_quota() : Result(std::move(value));
}

void Call::before_edit(const Value& list, std::size_t index, std::size_t count) const {
  if (const auto [object, slot] = context_.lender; slot != nullptr) {
    world().journal().save_part(*object, *slot, {list, index, count});
  }
}

void Call::before_erase(const Value& map, const Value& key) const {
  if (const auto [object, slot] = context_.lender; slot != nullptr) {
    world().journal().save_part(*object, *slot, {map, {key}, text()});
  }
}

bool Call::out_of_time() const {
  return time_left() <= 0 || context_.host.is_out_of_memory();
}

Int Call::ticks_left() const {
  return context_.meter.ticks_left();
}

Microseconds Call::time_left() const {
  return context_.meter.time_left();
}

Microseconds Call::time_used() const {
  return context_.meter.time_used();
}

Blocking Call::blocking(Microseconds longest) const {
  return {context_.meter.clock(), longest};
}

Error Call::prepare_verb(const Value& target, Value name, Value args, Step next) const {
  return context_.prepare_verb(target, std::move(name), std::move(args), std::move(next));
}

Error Call::prepare_eval(Routine& routine, Step next) const {
  return context_.prepare_eval(routine, std::move(next));
}

Result Call::prepare_pass(Value args) const {
  return context_.prepare_pass(std::move(args));
}

Result Call::invoke(const Builtin& other, std::span<Value> args) const {
  return context_.invoke(other, args);
}

Result Call::run_blocking(BlockingJob job) const {
  // A pool that has no threads also does the job here and now.
  const Blocking waits = blocking(Blocking::kAnyLength);
  if (frame().threaded || job.waits) {
    const RefusalScope scope(Refusable::Nothing);
    return context_.host.offload(*this, std::move(job));
  }
  return finish(job.work()());
}

Result Call::return_after_yielding(Value answer) const {
  if (!frame().threaded) {
    return answer;
  }
  const RefusalScope scope(Refusable::Nothing);
  Result result = context_.host.yield(*this, answer);
  // The work is done, so a full queue is no reason to fail.
  if (result.kind == Result::Kind::Failed && result.value.as_error() == Error::Quota) {
    return answer;
  }
  return result;
}

}  // namespace mood
