// The `tasks`, `kill` and `release` methods, by which an operator sees and controls queued tasks.
#pragma once

#include "server/control/messages.h"

namespace mood {
class Log;
class Scheduler;
class World;
}  // namespace mood

namespace mood::control {

class Monitor;
class Params;
class Peer;

// Each method throws RpcError if it refuses the request.
class TaskMethods {
 public:
  struct Needs {
    World& world;
    Scheduler& scheduler;
    const Monitor& monitor;
    Log& log;
  };

  explicit TaskMethods(Needs needs) : use_(needs) {}

  // These two return the method's result.
  Value list(const Value& body) const;
  Value release(const Value& body);
  // This answers the peer itself, since killing all of an owner's tasks can take many slices.
  void kill(Peer& peer, const Message& request);

 private:
  ObjId owner_in(const Params& params) const;

  Needs use_;
};

}  // namespace mood::control
