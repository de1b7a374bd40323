// The `forget` method, by which an operator erases part of a served world's past.
#pragma once

#include <future>
#include <list>
#include <memory>

#include "db/store/forgetting/forgetting.h"
#include "server/control/messages.h"

namespace mood {
class Store;
class World;
}  // namespace mood

namespace mood::control {

class Peer;

class ForgetMethod {
 public:
  ForgetMethod(World& world, Store& store) : world_(world), store_(store) {}

  // Gives the request to the store, or throws RpcError. The peer is answered by flush().
  void start(Peer& peer, const Message& message);
  // Answers the requests that the store has dealt with. Call it between tasks.
  void flush();

 private:
  struct Awaited {
    std::weak_ptr<Peer> peer;
    std::uint64_t handle = 0;
    MessageId id;
    ForgetRequest request;
    std::shared_future<ForgetReport> report;
  };

  ForgetRequest request_in(const Value& body) const;
  std::string answer_to(const Awaited& awaited) const;

  World& world_;
  Store& store_;
  std::list<Awaited> awaited_;
};

}  // namespace mood::control
