#include "server/checkpoints/checkpointer.h"

#include <algorithm>

#include "vm/tasks/scheduler.h"

namespace mood {

Checkpointer::Checkpointer(Archive& archive, Store& store, World& world, Scheduler& scheduler,
                           const ServerOptions& options, net::EventLoop& loop, Log& log)
    : archive_(archive),
      store_(store),
      world_(world),
      scheduler_(scheduler),
      options_(options),
      loop_(loop),
      log_(log),
      timer_(loop),
      record_{.last_success = archive.latest_copy_time().value_or(0)} {}

Checkpointer::~Checkpointer() = default;

void Checkpointer::schedule() {
  if (const std::optional<std::chrono::seconds> delay =
          archive_.until_checkpoint(world_, options_)) {
    timer_.start(*delay, [this] { request(); });
  } else {
    timer_.cancel();
  }
}

bool Checkpointer::advance_phase() {
  if (phase_ == Phase::Idle) {
    begin();
  } else if (phase_ == Phase::Committing && store_.durable() >= awaited_) {
    start_step();
  } else if (phase_ == Phase::Working && work_ended_) {
    const Fault fault = work_.get();
    if (!fault && !steps_.empty()) {
      await_commit();
    } else {
      finish(fault);
    }
  } else {
    return false;
  }
  return true;
}

void Checkpointer::begin() {
  requested_ = false;
  held_.swap(held_for_next_);
  timer_.cancel();
  scheduler_.run_verb(kSystemObject, "checkpoint_started", Value::list_of(), kNothing);
  const Archive::Steps steps = archive_.steps_for(Archive::Occasion::Checkpoint, scheduler_);
  steps_.assign(steps.begin(), steps.end());
  await_commit();
}

void Checkpointer::await_commit() {
  awaited_ = store_.mark();
  phase_ = Phase::Committing;
}

void Checkpointer::start_step() {
  const Fault fault = attempt([this] {
    // A copy must not be made of files that have stopped being the world.
    if (!store_.keep_files()) {
      throw StoreError("the world's files are lost");
    }
    Archive::Work work = steps_.front()(store_);
    steps_.pop_front();
    work_ended_ = false;
    work_ = std::async(std::launch::async, [this, job = std::move(work)] {
      Fault of_job = job ? attempt(job) : std::nullopt;
      loop_.post([this] { work_ended_ = true; });
      return of_job;
    });
    phase_ = Phase::Working;
  });
  if (fault) {
    finish(fault);
  }
}

void Checkpointer::finish(const Fault& fault) {
  (fault ? record_.last_failure : record_.last_success) = std::time(nullptr);
  ++(fault ? record_.failures : record_.successes);
  record_.failure = fault.value_or(record_.failure);
  record_.is_failing = fault.has_value();
  steps_.clear();
  phase_ = Phase::Idle;
  scheduler_.run_verb(kSystemObject, "checkpoint_finished", Value::list_of({!fault}), kNothing);
  held_.clear();
  schedule();
}

Checkpointer::Fault Checkpointer::attempt(const std::function<void()>& action) {
  try {
    action();
    return std::nullopt;
  } catch (const std::exception& error) {
    log_.error(std::string("CHECKPOINT FAILED: ") + error.what());
    return error.what();
  }
}

bool Checkpointer::save(Archive::Occasion occasion) {
  timer_.cancel();
  if (work_.valid()) {
    work_.wait();
  }
  const auto take_step = [this](const Archive::Step& step) {
    return store_.drain() && !attempt([&] {
             if (const Archive::Work work = step(store_)) {
               work();
             }
           });
  };
  return std::ranges::all_of(archive_.steps_for(occasion, scheduler_), take_step) && store_.drain();
}

}  // namespace mood
