#include "server/daemon/heartbeat.h"

#include <algorithm>

#include "server/process/systemd.h"

namespace mood {
namespace {

constexpr net::Duration kStatusInterval = std::chrono::seconds(30);

}  // namespace

Heartbeat::Heartbeat(net::EventLoop& loop, std::function<std::string()> status)
    : status_(std::move(status)), watchdog_(systemd::watchdog_interval()), timer_(loop) {
  if (systemd::notify_ready(status_())) {
    await_beat();
  }
}

void Heartbeat::await_beat() {
  const bool watched = watchdog_ > net::Duration::zero();
  timer_.start(watched ? std::min(watchdog_ / 2, kStatusInterval) : kStatusInterval, [this] {
    systemd::notify_alive(status_());
    await_beat();
  });
}

}  // namespace mood
