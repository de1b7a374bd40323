// All that a served world opens to operators and workers: the control listeners, and the metrics.
#pragma once

#include <memory>

namespace mood {
class Clock;
class CommitGate;
class Log;
class Sessions;
class Store;
class Vm;
class World;
struct Settings;
}  // namespace mood

namespace mood::net {
class EventLoop;
class Network;
}  // namespace mood::net

namespace mood::control {

class Workers;

class Service {
 public:
  // All of it outlives the service.
  struct Needs {
    const Settings& settings;
    World& world;
    Vm& vm;
    const Sessions& sessions;
    Workers& workers;
    const Store& store;
    CommitGate& gate;
    net::EventLoop& loop;
    net::Network& network;
    const Clock& clock;
    Log& log;
  };

  // Opens what the settings ask for, or throws. Only a default socket may fail with just a warning.
  explicit Service(Needs needs);
  // Tasks that wait for workers are left waiting, and get E_INTRPT at the next start.
  ~Service();

  // Between tasks, before and after each commit: marks new output, and sends what is durable.
  void flush();
  // Reads the token's file again, or throws. Clients that were admitted stay.
  void reload_token();
  // Tells the clients whose tasks are still waiting that no answer will come.
  void announce_shutdown();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mood::control
