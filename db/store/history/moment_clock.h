// Gives each group its time, and says when a moment ends.
#pragma once

#include <functional>
#include <utility>

#include "db/store/history/history.h"

namespace mood {

// What the history needs to know about one write.
struct Tick {
  Milliseconds time = 0;
  bool begins_moment = false;
  HistoryLimits limits;
  Int room = 0;  // The size to keep within. It is less than the limit if the disk is nearly full.
};

// A moment ends with each second of the clock. A notable group (see Changes::is_notable) also gets
// a moment to itself, so that it can be undone without losing what came just before it. Such extra
// moments are rationed, since some worlds recycle an object with every command.
//
// The times that it gives never fall, and each moment begins later than all before it, unless the
// system's clock is set far back.
class MomentClock {
 public:
  using Source = std::function<Milliseconds()>;

  // `latest` is the last time that the history has.
  MomentClock(Source source, Milliseconds latest) : source_(std::move(source)), latest_(latest) {}

  // A time that is not before any that has been given.
  Milliseconds now() const;
  // Gives the next write its `time` and `begins_moment`.
  Tick next(bool is_notable);
  // Has the next group begin a moment, if it can. Returns a time at which the world was as it is in
  // the file now.
  Milliseconds end_moment();

 private:
  bool take_ration(Milliseconds now);

  Source source_;
  Milliseconds latest_;
  Milliseconds moment_began_ = 0;
  bool has_ended_ = true;
  Milliseconds rations_spent_until_ = 0;
};

Milliseconds system_time();

}  // namespace mood
