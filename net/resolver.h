// Looks up host names and addresses.
//
// The system's lookups cannot be interrupted, so they run on detached threads: a caller that times
// out, or a server that stops, leaves the thread to finish by itself.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "net/address.h"

namespace mood::net {

class EventLoop;

// Any thread may call its functions.
class Resolver {
 public:
  explicit Resolver(EventLoop& loop);
  ~Resolver();

  // Never returns an empty list: if the host is not found in time, it throws NetworkError.
  std::vector<SocketAddress> addresses_of(const std::string& host, std::uint16_t port, bool ipv6,
                                          std::chrono::milliseconds timeout);
  // These two implement Network::name_of() and Network::look_up().
  std::string name_of(const std::string& address, std::chrono::milliseconds timeout);
  void look_up(const std::string& address, std::function<void(std::string)> done);

 private:
  struct Workers;

  // Runs `question` on another thread. Returns nothing if it times out or cannot be queued.
  template <typename Answer>
  std::optional<Answer> await(std::function<Answer()> question, std::chrono::milliseconds timeout);

  EventLoop& loop_;
  // There are two pools, so that a caller who is blocked on an answer (`awaited_`) does not queue
  // behind the look_up() calls for a crowd of new clients (`background_`).
  std::shared_ptr<Workers> awaited_;
  std::shared_ptr<Workers> background_;
};

}  // namespace mood::net
