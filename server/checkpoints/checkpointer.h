// Takes a checkpoint through its steps without stalling the world, and calls #0's hooks around it.
//
// The store keeps the world on disk all the time, so mood needs no checkpoint to be safe from a
// crash. A *checkpoint* here is a separate copy of the world, made on a schedule, by
// dump_database() or on SIGUSR2. An *archive* (archive.h) decides what that copy is and when the
// next is due. Under `mood serve` it is a backup of the world's file (backup_archive.h), and in the
// classic form it is a textdump (server/classic/dump_archive.h). An *occasion* is the reason for
// making a copy: a checkpoint, a shutdown or a panic.
//
// For each occasion the archive gives a list of steps. A *step* is a function that runs on the main
// thread, between tasks, once all earlier changes are durable. It may use the store, and it returns
// the slow part of its job, its *work*, which a checkpoint runs on another thread while tasks go
// on. The Checkpointer calls #0:checkpoint_started before the first step, and
// #0:checkpoint_finished after the last step or a failure. At a shutdown or a panic, save() runs
// the steps and their work on the calling thread, with no hooks.
#pragma once

#include <deque>
#include <future>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "db/store/backups.h"
#include "db/store/store.h"
#include "net/event_loop.h"
#include "server/checkpoints/archive.h"

namespace mood {

class Scheduler;

class Checkpointer {
 public:
  Checkpointer(Archive& archive, Store& store, World& world, Scheduler& scheduler,
               const ServerOptions& options, net::EventLoop& loop, Log& log);
  ~Checkpointer();

  // Sets the timer for the next checkpoint, by the archive's schedule.
  void schedule();
  // Asks for a checkpoint, which advance() will begin. If one is under way, another follows it.
  // `held` is kept alive until the requested checkpoint has ended; the Daemon uses that to keep the
  // requesting player's connection open.
  void request(std::shared_ptr<void> held = nullptr) {
    requested_ = true;
    held_for_next_.insert(std::move(held));
  }
  const BackupRecord& record() const { return record_; }
  bool is_requested() const { return requested_; }
  bool is_busy() const { return requested_ || phase_ != Phase::Idle; }
  // Moves a checkpoint on to its next phase, if it is ready to move. Call it between tasks, after
  // the store's flush(). Returns true if it moved, in which case it may have run a hook or changed
  // the store, so the caller should commit and call it again.
  bool advance() { return is_busy() && advance_phase(); }

  // For a server that is stopping: waits for any work under way, then runs the occasion's steps and
  // blocks until all is durable. If it returns false, the log says why.
  bool save(Archive::Occasion occasion);

 private:
  // Committing waits for the mark `awaited_` to be durable, so that the next step can run. Working
  // waits for the other thread to finish that step's work.
  enum class Phase : std::uint8_t { Idle, Committing, Working };

  // Why something failed, or nothing if it succeeded.
  using Fault = std::optional<std::string>;

  bool advance_phase();
  void begin();
  void await_commit();
  void start_step();
  void finish(const Fault& fault);
  // Runs the action. If it throws, logs the error and returns it.
  Fault attempt(const std::function<void()>& action);

  Archive& archive_;
  Store& store_;
  World& world_;
  Scheduler& scheduler_;
  const ServerOptions& options_;
  net::EventLoop& loop_;
  Log& log_;
  net::Timer timer_;
  bool requested_ = false;
  // What request() was given to hold, for the next checkpoint and for the one under way.
  std::set<std::shared_ptr<void>> held_for_next_;
  std::set<std::shared_ptr<void>> held_;
  Phase phase_ = Phase::Idle;
  std::deque<Archive::Step> steps_;  // The steps that have not yet started.
  Mark awaited_ = 0;
  bool work_ended_ = false;
  std::future<Fault> work_;
  BackupRecord record_;
};

}  // namespace mood
