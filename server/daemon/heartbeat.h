// Tells systemd at intervals that the main loop is still running, and gives it a status line.
#pragma once

#include <functional>
#include <string>

#include "net/event_loop.h"

namespace mood {

// Without a service manager it sets no timer, so an idle server is not woken.
class Heartbeat {
 public:
  // Reports at once that the server is ready. `status` is called for the line of each report.
  Heartbeat(net::EventLoop& loop, std::function<std::string()> status);

 private:
  void await_beat();

  std::function<std::string()> status_;
  net::Duration watchdog_;
  net::Timer timer_;
};

}  // namespace mood
