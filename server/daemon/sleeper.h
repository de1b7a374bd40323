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

  // Waits for an event, but no longer than the shortest of the delays, and handles the events that
  // are ready. An empty delay sets no limit. It may return early.
  void sleep(std::initializer_list<std::optional<Microseconds>> delays);

 private:
  net::EventLoop& loop_;
  const Clock& clock_;
  net::Timer alarm_;
  std::optional<Microseconds> alarm_time_;  // When `alarm_` will ring, if it is set.
};

}  // namespace mood
