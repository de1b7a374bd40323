// Everything that a running world opens to operators and workers: the control listeners, and the
// metrics.
//
// The control protocol is JSON-RPC 2.0, one message a line; docs/control.md describes it. An
// *entrance* (entrance.h) is one listener for it: the Unix socket, or a TCP port with TLS. A *peer*
// (peer.h) is one connection that came through an entrance. A *trusted* peer has a wizard's power.
// Peers on the Unix socket are trusted from the start, but one over TCP is a *stranger* until it
// sends the token (token.h). A *method* (methods.h) is an operation that a peer can request, such
// as `eval` or `status`. A *batch* in this folder is JSON-RPC's: an array of messages on one line.
// A *worker* (workers.h) is a peer that has enrolled to do work for tasks, so requests also go the
// other way: a task calls worker_request(), and waits for a worker's answer.
//
// The scheduler serves peers' lines in turn with players' input. The answer to a method that can
// change the world is held, as players' output is, until the changes are durable.
//
// protocol.h, messages.h, json_values.h and params.h read and write messages. verb_tasks.h and
// operator_code.h start the tasks of `call` and `eval`, and task_methods.h lists, kills and
// releases tasks. restore_method.h puts back the past. monitor.h gathers the figures for `status`
// and `tasks`, and for Prometheus (metrics_endpoint.h, metrics_text.h). client.h is the other end
// of the socket, which the `mood` subcommands use.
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
struct BackupRecord;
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
  // Everything referred to here must outlive the service.
  struct Needs {
    const Settings& settings;
    World& world;
    Vm& vm;
    Sessions& sessions;
    Workers& workers;
    Store& store;
    const BackupRecord& backups;
    CommitGate& gate;
    net::EventLoop& loop;
    net::Network& network;
    const Clock& clock;
    Log& log;
  };

  // Opens the listeners that the settings ask for, and throws if one cannot be opened. The
  // exception is a Unix socket at the default path, whose failure only logs a warning.
  explicit Service(Needs needs);
  // Tasks that wait for workers are left waiting, and get E_INTRPT at the next start.
  ~Service();

  // Gives queued requests to workers, gives new output the mark that it must wait for, and sends
  // the output whose mark is durable. Call it between tasks, before and after each commit.
  void flush();
  // Makes the Unix socket again if someone has deleted it.
  void keep_socket();
  // Reads the token's file again, or throws. Clients that were admitted stay.
  void reload_token();
  // Tells the clients whose tasks are still waiting that no answer will come.
  void announce_shutdown();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mood::control
