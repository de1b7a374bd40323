// The `restore` method, by which an operator puts back an object, a property or a verb.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "server/control/messages.h"
#include "server/history/restoring/restoration.h"
#include "vm/tasks/running/thread_pool.h"

namespace mood::net {
class EventLoop;
}

namespace mood::control {

class Peer;

// It needs no wizard and starts no task. The past is read on a thread of its own.
class RestoreMethod {
 public:
  RestoreMethod(RestoreNeeds needs, net::EventLoop& loop);
  RestoreMethod(const RestoreMethod&) = delete;
  RestoreMethod& operator=(const RestoreMethod&) = delete;
  // The restores that are still being read are not made.
  ~RestoreMethod();

  // Answers the peer once the restore is durable. Throws RpcError if the request is malformed.
  void start(Peer& peer, const Message& request);

 private:
  struct Pending {
    std::weak_ptr<Peer> peer;
    MessageId id;
    std::uint64_t request = 0;  // The peer's handle for it.
    std::function<void()> interrupt;
  };

  void finish_all();

  RestoreNeeds use_;
  std::map<Int, Pending> pending_;
  Int last_handle_ = 0;
  // What is posted to the loop may run after this is destroyed, and so holds a weak pointer.
  std::shared_ptr<RestoreMethod*> self_ = std::make_shared<RestoreMethod*>(this);
  ThreadPool pool_;
};

// Does the method's work on this thread, for a world whose loop is not running and whose changes
// are all stored. Returns the method's result, or throws.
Value restore_at_once(const RestoreNeeds& needs, const Value& params);

}  // namespace mood::control
