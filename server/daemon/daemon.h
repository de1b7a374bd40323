// A stored world brought to life: the one loop that joins sockets, tasks, commits and output.
//
//   Daemon daemon(settings, archive, log);
//   daemon.listen(plan, Daemon::Need::Every);
//   daemon.serve();
//   daemon.close();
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
#include "server/daemon/listen_plan.h"
#include "server/daemon/sleeper.h"
#include "server/hosting/hosted_world.h"
#include "vm/platform/clocks.h"
#include "vm/platform/randomness.h"

namespace mood {

// Throws Failure if the world has a server. Ask before anything else is tried or changed.
void refuse_second_server(const std::string& world);

class Daemon final : public ProcessControl {
 public:
  enum class Need : std::uint8_t { Every, Any };

  // Loads the world and its tasks, but runs and writes nothing. What it is given outlives it.
  Daemon(const Settings& settings, Archive& archive, Log& log);
  ~Daemon() override;

  net::EventLoop& loop() { return loop_; }
  net::Network& network() { return *network_; }
  Store& store() { return store_; }
  World& world() { return world_; }
  Vm& vm() { return hosted_.vm(); }
  Sessions& sessions() { return hosted_.sessions(); }

  // Opens the control socket too. Throws unless every one, or any one, of the listeners opens.
  void listen(const ListenPlan& plan, Need need);
  // Calls the start-up hooks, and runs until a shutdown is requested.
  void serve();
  // Runs with no hooks until `done` and no checkpoint is under way, or until a shutdown.
  void run_until(const std::function<bool()>& done);
  // Tells the players, and stores everything. Throws Failure if that cannot be done.
  void close();

  // Follows a change to the settings that reload. Throws NetworkError.
  void apply_settings();
  // Throws, and keeps the old token, if its file is unfit.
  void reload_token();

  void request_shutdown(std::string reason) override;
  void request_panic(std::string reason) override;
  void request_checkpoint(ObjId player) override {
    checkpointer_.request(sessions().keep_open(player));
  }
  std::optional<Int> disk_size() const override { return archive_.disk_size(store_); }

 private:
  void announce_start();
  void work();
  void flush_control();
  bool stop(const std::string& reason, Archive::Occasion occasion);
  std::string status();
  std::function<void()> waker();

  const Settings& settings_;
  Archive& archive_;
  Log& log_;
  SystemClock clock_;
  SystemRandom random_;
  net::EventLoop loop_;
  Sleeper sleeper_;
  Store store_;
  StoreGate gate_;
  World world_;
  std::unique_ptr<net::SocketNetwork> network_;
  HostedWorld hosted_;
  Committer committer_;
  Checkpointer checkpointer_;
  std::optional<control::Service> control_;  // From listen() until the world stops.
  bool has_served_ = false;
  std::optional<std::string> stop_reason_;
  bool panicking_ = false;
};

}  // namespace mood
