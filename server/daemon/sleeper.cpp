#include "server/daemon/sleeper.h"

#include <algorithm>

namespace mood {
namespace {

// Asio's timed wait wakes once a second, so a longer sleep sets a timer and waits with no limit.
constexpr Microseconds kLongestTimedWait = kMicrosecondsPerSecond;
constexpr Microseconds kLongestAlarm = 86'400 * kMicrosecondsPerSecond;

}  // namespace

void Sleeper::sleep(std::initializer_list<std::optional<Microseconds>> delays) {
  std::optional<Microseconds> least;
  for (const std::optional<Microseconds>& delay : delays) {
    if (delay) {
      least = std::min(*delay, least.value_or(kLongestAlarm));
    }
  }
  if (least && *least <= kLongestTimedWait) {
    loop_.wait(net::Duration(*least));
    return;
  }
  // Setting the timer is a system call, so a timer that will already ring soon enough is left
  // alone. It is set to ring half a second early. Otherwise the jitter between two readings of the
  // clock would keep making it seem late, and it would be set again each time.
  if (least && (!alarm_time_ || *alarm_time_ > clock_.monotonic() + *least)) {
    const Microseconds delay = *least - (kLongestTimedWait / 2);
    alarm_time_ = clock_.monotonic() + delay;
    alarm_.start(net::Duration(delay), [this] { alarm_time_.reset(); });
  }
  loop_.wait();
}

}  // namespace mood
