// The running server: a stored world, and the one loop that joins sockets, tasks, commits and
// output.
//
//   Daemon daemon(settings, archive, log);
//   daemon.listen(plan, Daemon::Need::Every);
//   daemon.serve();
//   daemon.close();
//
// A Daemon adds the store, the network and the loop to a HostedWorld. The loop is run_until(), and
// each time round it does four things on the main thread:
//
//   1. The scheduler runs a slice: about a millisecond of tasks and typed lines. This is skipped
//      while tasks are making changes faster than the disk can take them.
//   2. The Committer (committer.h) decides whether to cut the changes so far as a group for the
//      store's writer thread. Output whose group has become durable is sent.
//   3. The FileKeeper mends any files that have been deleted or replaced, and the Checkpointer
//   moves
//      any checkpoint on. Step 2 is repeated each time that either does something.
//   4. The Sleeper (sleeper.h) handles events from sockets, timers and signals, and waits for
//      one if no work is due. Other threads wake it when a write or a job has finished.
//
// So every event is handled between tasks. listen_plan.h works out which ports to open, signals.h
// says what each signal does, and heartbeat.h reports to systemd. death_file.h keeps a record of
// what is running, from which the next server learns why this one died.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "db/world/world.h"
#include "net/event_loop.h"
#include "net/socket_network.h"
#include "server/checkpoints/checkpointer.h"
#include "server/control/service.h"
#include "server/daemon/committer.h"
#include "server/daemon/death_file.h"
#include "server/daemon/file_keeper.h"
#include "server/daemon/listen_plan.h"
#include "server/daemon/sleeper.h"
#include "server/hosting/hosted_world.h"
#include "vm/platform/clocks.h"
#include "vm/platform/randomness.h"

namespace mood {

// Throws Failure if another server is using the world's file. Call it before anything else is tried
// or changed.
void refuse_second_server(const std::string& world);

class Daemon final : public ProcessControl {
 public:
  // How many of the planned listeners must open for listen() to succeed: all, or at least one.
  enum class Need : std::uint8_t { Every, Any };

  // Loads the world and its tasks, and holds those that have killed earlier servers. It runs
  // nothing, and stores nothing but the count of such a death. The arguments must outlive it.
  Daemon(const Settings& settings, Archive& archive, Log& log);
  ~Daemon() override;

  net::EventLoop& loop() { return loop_; }
  Store& store() { return store_; }
  World& world() { return world_; }
  Vm& vm() { return hosted_.vm(); }
  Sessions& sessions() { return hosted_.sessions(); }

  // Holds every stored task. Call it before anything runs.
  void hold_all_tasks();
  // Opens the control service and the players' listeners. Throws if fewer of the listeners open
  // than `need` asks for.
  void listen(const ListenPlan& plan, Need need);
  // Calls the start-up hooks, and runs until a shutdown is requested.
  void serve();
  // Runs the loop, without calling the start-up hooks. Returns when `done` returns true and no
  // checkpoint is requested or under way, or when a shutdown is requested.
  void run_until(const std::function<bool()>& done);
  // Tells the players that the server is stopping, and stores everything. Throws Failure if the
  // world cannot be fully saved. After request_panic(), it saves what it can and aborts.
  void close();

  // Call it after the settings have been reloaded, to apply those that can change without a
  // restart. Throws NetworkError.
  void apply_settings();
  // Reads the control token's file again. If the file cannot be read or holds no valid token, it
  // throws and the old token stays in use.
  void reload_token();

  void request_shutdown(std::string reason) override;
  void request_panic(std::string reason) override;
  void request_checkpoint(ObjId player) override {
    checkpointer_.request(sessions().keep_open(player));
  }
  std::optional<Int> disk_size() const override { return archive_.disk_size(store_); }

 private:
  void announce_start();
  void watch_disk();
  // Only a server sets the limits. A command that opens a stopped world keeps to the file's.
  void limit_history();
  void hold_suspects();
  // Gives the store the counts of deaths, and returns false if they have not changed.
  bool record_death_counts();
  void serve_until_stopped();
  void work();
  // Has the Committer do its work, and tells the death file whether anything is being stored.
  void commit();
  void flush_control();
  void keep_side_files();
  // Closes the connections and saves the world. Returns whether it was fully saved.
  bool stop(const std::string& reason, Archive::Occasion occasion);
  // The status line that systemd shows.
  std::string status();
  // A function that any thread may call to end the loop's sleep.
  std::function<void()> waker();

  const Settings& settings_;
  Archive& archive_;
  Log& log_;
  SystemClock clock_;
  SystemRandom random_;
  net::EventLoop loop_;
  Sleeper sleeper_;
  Store store_;
  std::optional<DeathFile> death_file_;  // It is set from the constructor on.
  StoreGate gate_;
  World world_;
  std::unique_ptr<net::SocketNetwork> network_;
  HostedWorld hosted_;
  Committer committer_;
  Checkpointer checkpointer_;
  std::optional<control::Service> control_;  // From listen() until the world stops.
  std::optional<FileKeeper> file_keeper_;    // From listen() on.
  Mark last_cut_ = 0;                        // The mark of the latest group that was cut.
  bool has_served_ = false;
  std::optional<std::string> stop_reason_;  // Set once a shutdown or a panic is requested.
  bool panicking_ = false;
};

}  // namespace mood
