// The loop's wait between slices: for an event, or until the next work is due.
#pragma once

#include <initializer_list>
#include <optional>

#include "net/event_loop.h"
#include "vm/platform/clock.h"

namespace mood {

class Sleeper {
 public:
  Sleeper(net::EventLoop& loop, const Clock& clock) : loop_(loop), clock_(clock), alarm_(loop) {}

  // Handles events, waiting for one no longer than the least of the delays. It may return early.
  void sleep(std::initializer_list<std::optional<Microseconds>> delays);

 private:
  net::EventLoop& loop_;
  const Clock& clock_;
  net::Timer alarm_;
  std::optional<Microseconds> alarm_time_;
};

}  // namespace mood
