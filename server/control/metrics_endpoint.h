// The HTTP listener that Prometheus scrapes: one request a connection, and only GET /metrics.
#pragma once

#include <list>
#include <memory>
#include <string>

#include "net/event_loop.h"
#include "net/network.h"
#include "vm/platform/clock.h"

namespace mood::control {

class Monitor;

class MetricsEndpoint final : private net::Acceptor {
 public:
  // Throws NetworkError.
  MetricsEndpoint(net::EventLoop& loop, net::Network& network, const net::ListenRequest& request,
                  const Monitor& monitor, const Clock& clock);
  ~MetricsEndpoint() override;

 private:
  class Scrape;

  void accepted(std::unique_ptr<net::Connection> connection) override;
  const std::string& page();

  net::EventLoop& loop_;
  const Monitor& monitor_;
  const Clock& clock_;
  std::string page_;
  Microseconds page_expires_ = 0;
  std::list<std::unique_ptr<Scrape>> scrapes_;  // The oldest first.
  std::unique_ptr<net::Listener> listener_;
};

}  // namespace mood::control
