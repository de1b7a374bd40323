#include "server/checkpoints/checkpointer.h"

#include <algorithm>

#include "vm/tasks/scheduler.h"

namespace mood {

Checkpointer::Checkpointer(Archive& archive, Store& store, Scheduler& scheduler,
                           const ServerOptions& options, net::EventLoop& loop, Log& log)
    : archive_(archive),
      store_(store),
      scheduler_(scheduler),
      options_(options),
      loop_(loop),
      log_(log),
      timer_(loop) {}

Checkpointer::~Checkpointer() = default;

void Checkpointer::schedule() {
  if (const std::optional<std::chrono::seconds> delay = archive_.until_checkpoint(options_)) {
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
    const bool succeeded = work_.get();
    if (succeeded && !steps_.empty()) {
      await_commit();
    } else {
      finish(succeeded);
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
  const bool started = attempt([this] {
    Archive::Work work = steps_.front()(store_);
    steps_.pop_front();
    work_ended_ = false;
    work_ = std::async(std::launch::async, [this, job = std::move(work)] {
      const bool succeeded = !job || attempt(job);
      loop_.post([this] { work_ended_ = true; });
      return succeeded;
    });
    phase_ = Phase::Working;
  });
  if (!started) {
    finish(false);
  }
}

void Checkpointer::finish(bool succeeded) {
  steps_.clear();
  phase_ = Phase::Idle;
  scheduler_.run_verb(kSystemObject, "checkpoint_finished", Value::list_of({succeeded}), kNothing);
  held_.clear();
  schedule();
}

bool Checkpointer::attempt(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::exception& error) {
    log_.error(std::string("CHECKPOINT FAILED: ") + error.what());
    return false;
  }
}

bool Checkpointer::save(Archive::Occasion occasion) {
  timer_.cancel();
  if (work_.valid()) {
    work_.wait();
  }
  const auto take_step = [this](const Archive::Step& step) {
    return store_.drain() && attempt([&] {
             if (const Archive::Work work = step(store_)) {
               work();
             }
           });
  };
  return std::ranges::all_of(archive_.steps_for(occasion, scheduler_), take_step) && store_.drain();
}

}  // namespace mood
