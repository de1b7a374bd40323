// The `call` and `eval` methods. Each starts a task, and answers when the task has ended and its
// changes are durable.
#pragma once

#include "server/control/messages.h"

namespace mood {
class Vm;
class World;
}  // namespace mood

namespace mood::control {

class Peer;

// Both throw RpcError if no task could be started.
void start_call(World& world, Vm& vm, Peer& peer, const Message& request);
void start_eval(World& world, Vm& vm, Peer& peer, const Message& request);

}  // namespace mood::control
