// A time that someone has asked about, and the moment of the history that answers for it.
//
// This folder gives the world's past (db/store/history/history.h) to operators and to MOO code.
// times.h reads and writes times, and subject.h what is asked about. The past is read from a
// snapshot of the file, which a served world does on another thread (past_job.h), with tasks taking
// turns (reading_turns.h).
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "db/store/history/history.h"
#include "server/history/times.h"

namespace mood {

class Past;

// It holds no Value, so it may be given to another thread. A time that cannot be read is refused
// only when it is used, so that the error can say what range is kept.
class When {
 public:
  When(std::string_view typed, Milliseconds now)
      : typed_(typed.substr(0, kLongestTime + 1)), now_(now) {}
  // Takes what MOO code gives: a typed time, or seconds since 1970 as an integer or a float. Gives
  // nothing for a value of any other type.
  static std::optional<When> from(const Value& value, Milliseconds now);

  // Each of these throws TimeError, whose message ends with the range that is kept. This one asks
  // only that the time can be read.
  Milliseconds time(const Past& past) const;
  // These two also refuse a time that is outside the history. See Past::moment_at() and
  // Past::verb_moment_at().
  Moment moment(const Past& past) const;
  Moment verb_moment(const Past& past, Int key) const;

 private:
  Moment checked(const Past& past, Milliseconds time, std::optional<Moment> found) const;

  std::string typed_;
  std::optional<Milliseconds> time_;  // If it was given as a number.
  Milliseconds now_;
};

// "the history runs from ... to now", or that it is turned off.
std::string describe_range(const HistoryExtent& extent, Milliseconds now);
// A time as MOO code gets it: seconds since 1970, as a float that When::from() reads back exactly.
Value time_value(Milliseconds time);

}  // namespace mood
