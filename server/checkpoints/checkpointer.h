// Takes a checkpoint through its steps without stalling the world, and calls #0's hooks around it.
#pragma once

#include <deque>
#include <future>
#include <memory>
#include <set>
#include <utility>

#include "db/store/store.h"
#include "net/event_loop.h"
#include "server/checkpoints/archive.h"

namespace mood {

class Scheduler;

class Checkpointer {
 public:
  Checkpointer(Archive& archive, Store& store, Scheduler& scheduler, const ServerOptions& options,
               net::EventLoop& loop, Log& log);
  ~Checkpointer();

  // Sets the timer for the next one, by the archive's schedule.
  void schedule();
  // A request during a checkpoint is met by another after it.
  // `held` is kept until that one has ended.
  void request(std::shared_ptr<void> held = nullptr) {
    requested_ = true;
    held_for_next_.insert(std::move(held));
  }
  bool is_requested() const { return requested_; }
  bool is_busy() const { return requested_ || phase_ != Phase::Idle; }
  // Call it between tasks, after the store's flush. True if it ran a hook or changed the store.
  bool advance() { return is_busy() && take_turn(); }

  // Here and now, for a server that is stopping. The log says why if it returns false.
  bool save(Archive::Occasion occasion);

 private:
  enum class Phase : std::uint8_t { Idle, Committing, Working };

  bool take_turn();
  void begin();
  void await_commit();
  void start_step();
  void finish(bool succeeded);
  bool attempt(const std::function<void()>& action);

  Archive& archive_;
  Store& store_;
  Scheduler& scheduler_;
  const ServerOptions& options_;
  net::EventLoop& loop_;
  Log& log_;
  net::Timer timer_;
  bool requested_ = false;
  std::set<std::shared_ptr<void>> held_for_next_;
  std::set<std::shared_ptr<void>> held_;
  Phase phase_ = Phase::Idle;
  std::deque<Archive::Step> steps_;
  Mark awaited_ = 0;
  bool work_ended_ = false;
  std::future<bool> work_;
};

}  // namespace mood
