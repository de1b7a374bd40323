#include "server/history/when.h"

#include <algorithm>
#include <cmath>

#include "db/store/history/past.h"

namespace mood {

namespace {

// A time that is only this far ahead is taken for the present, since it may have been rounded up.
constexpr Milliseconds kLeeway = kSecondMs;
// The end of the year 9999, in seconds.
constexpr double kLatestSeconds = 253'402'300'799;

}  // namespace

std::optional<When> When::from(const Value& value, Milliseconds now) {
  if (value.is(Type::Str)) {
    return When(value.view(), now);
  }
  if (!value.is(Type::Int) && !value.is(Type::Float)) {
    return std::nullopt;
  }
  const double seconds =
      value.is(Type::Int) ? static_cast<double>(value.as_int()) : value.as_float();
  When when("", now);
  when.time_ = std::llround(std::fmin(std::fmax(seconds, 0), kLatestSeconds) * kSecondMs);
  return when;
}

Milliseconds When::time(const Past& past) const {
  try {
    return time_ ? *time_ : parse_time(typed_, now_);
  } catch (const TimeError& error) {
    throw TimeError(error.what() + ("; " + describe_range(past.extent(), now_)));
  }
}

Moment When::moment(const Past& past) const {
  const Milliseconds asked = time(past);
  return checked(past, asked, past.moment_at(asked));
}

Moment When::verb_moment(const Past& past, Int key) const {
  const Milliseconds asked = time(past);
  return checked(past, asked, past.verb_moment_at(key, asked));
}

Moment When::checked(const Past& past, Milliseconds time, std::optional<Moment> found) const {
  const std::string range = describe_range(past.extent(), now_);
  const Milliseconds latest = std::max(now_, past.extent().newest);
  if (!past.extent().limits.is_on()) {
    throw TimeError(range);
  }
  if (!found || time > latest + kLeeway) {
    throw TimeError(format_time(time) + (found ? " is in the future; " : " is too long ago; ") +
                    range);
  }
  const bool is_now = time > latest || (time == now_ && !time_ && parse_time(typed_, 0) == 0);
  return is_now ? Moment{past.present().first_entry, latest} : *found;
}

std::string describe_range(const HistoryExtent& extent, Milliseconds now) {
  if (!extent.limits.is_on()) {
    return "this world keeps no history, since history.keep_days or history.max_mib is 0";
  }
  return "the history runs from " + format_time(extent.oldest) + " to now, " +
         format_time(std::max(now, extent.newest));
}

Value time_value(Milliseconds time) {
  return static_cast<double>(time) / kSecondMs;
}

}  // namespace mood
