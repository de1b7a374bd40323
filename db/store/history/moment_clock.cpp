#include "db/store/history/moment_clock.h"

#include <algorithm>
#include <chrono>

namespace mood {

namespace {

// One more notable group may have a moment after each interval, and so many can be saved up.
constexpr Milliseconds kRationInterval = 500;
constexpr Milliseconds kMostRations = 100;
// If the system's clock goes back by less than this, times wait for it to catch up.
constexpr Milliseconds kLongestWaitForClock = kMinuteMs;

}  // namespace

Milliseconds MomentClock::now() const {
  const Milliseconds time = source_();
  return time < latest_ - kLongestWaitForClock ? time : std::max(time, latest_);
}

bool MomentClock::take_ration(Milliseconds now) {
  const Milliseconds until = std::max(rations_spent_until_, now) + kRationInterval;
  if (until > now + (kMostRations * kRationInterval)) {
    return false;
  }
  rations_spent_until_ = until;
  return true;
}

Tick MomentClock::next(bool is_notable) {
  Milliseconds time = now();
  const bool went_back = time < latest_;
  if (went_back) {
    rations_spent_until_ = 0;
  }
  const bool stands_alone = is_notable && take_ration(time);
  const bool begins =
      has_ended_ || stands_alone || went_back || time / kSecondMs != latest_ / kSecondMs;
  if (begins) {
    time += time == latest_ ? 1 : 0;
    moment_began_ = time;
  }
  has_ended_ = stands_alone;
  latest_ = time;
  return {.time = time, .begins_moment = begins};
}

Milliseconds MomentClock::end_moment() {
  const Milliseconds time = now();
  if (!has_ended_ && time == latest_ && !take_ration(time)) {
    return moment_began_;
  }
  has_ended_ = true;
  return time == latest_ ? time + 1 : time;
}

Milliseconds system_time() {
  const auto since_1970 = std::chrono::system_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::milliseconds>(since_1970).count();
}

}  // namespace mood
