#include "server/history/times.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <optional>
#include <set>

#include "db/value/print.h"
#include "server/history/time_scanner.h"

namespace mood {

namespace {

// Fewer digits than this could be a count of anything. More are after the year 2286.
constexpr std::size_t kLeastTimeDigits = 9;
constexpr std::size_t kMostTimeDigits = 10;
constexpr std::size_t kMostSpanDigits = 6;
constexpr int kBaseYear = 1900;
constexpr Int kHoursOfHalfDay = 12;
constexpr Int kSixty = 60;
constexpr Int kTwoDigits = 100;

struct TimeUnit {
  Milliseconds length;
  std::array<std::string_view, 5> names;
};

constexpr std::array kTimeUnits = {
    TimeUnit{kSecondMs, {"s", "sec", "secs", "second", "seconds"}},
    TimeUnit{kMinuteMs, {"m", "min", "mins", "minute", "minutes"}},
    TimeUnit{kHourMs, {"h", "hr", "hrs", "hour", "hours"}},
    TimeUnit{kDayMs, {"d", "day", "days"}},
    TimeUnit{7 * kDayMs, {"w", "wk", "wks", "week", "weeks"}},
};

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(),
                         [](unsigned char byte) { return static_cast<char>(std::tolower(byte)); });
  return lower;
}

Milliseconds round_down(Milliseconds time, Milliseconds span) {
  return time - (((time % span) + span) % span);
}

struct Zone {
  Milliseconds offset = 0;  // What its clocks are ahead of UTC.
  std::string name;         // In lower case.
};

Zone local_zone_at(Milliseconds time) {
  const std::time_t seconds = round_down(time, kSecondMs) / kSecondMs;
  std::tm fields{};
  if (localtime_r(&seconds, &fields) == nullptr) {
    return {};
  }
  return {fields.tm_gmtoff * kSecondMs, in_lower_case(fields.tm_zone)};
}

// A *reading* is what a clock and a calendar show, counted as if they were in UTC.
std::string format_reading(Milliseconds reading, char separator) {
  const std::time_t seconds = round_down(reading, kSecondMs) / kSecondMs;
  std::tm fields{};
  gmtime_r(&seconds, &fields);
  std::array<char, kLongestTime> text{};
  std::snprintf(text.data(), text.size(), "%04d-%02d-%02d%c%02d:%02d:%02d.%03d",
                fields.tm_year + kBaseYear, fields.tm_mon + 1, fields.tm_mday, separator,
                fields.tm_hour, fields.tm_min, fields.tm_sec,
                static_cast<int>(reading - (seconds * kSecondMs)));
  const std::string_view written = text.data();
  return std::string(
      written.substr(0, written.ends_with(".000") ? written.rfind('.') : kLongestTime));
}

std::optional<Milliseconds> reading_of_day(Int year, Int month, Int day) {
  const std::chrono::year_month_day date{std::chrono::year(static_cast<int>(year)),
                                         std::chrono::month(static_cast<unsigned>(month)),
                                         std::chrono::day(static_cast<unsigned>(day))};
  if (!date.ok()) {
    return std::nullopt;
  }
  return std::chrono::sys_days(date).time_since_epoch().count() * kDayMs;
}

class TimeReader {
 public:
  TimeReader(std::string_view text, Milliseconds now)
      : typed_(text.substr(0, kLongestTime)), lower_(in_lower_case(typed_)), now_(now) {
    if (text.size() > kLongestTime) {
      refuse_as_unknown();
    }
  }

  Milliseconds read() {
    for (const auto form :
         {&TimeReader::seconds_since_1970, &TimeReader::span_ago, &TimeReader::date_and_time}) {
      in_ = TimeScanner(lower_);
      if (const std::optional<Milliseconds> time = (this->*form)(); time && in_.is_at_end()) {
        return *time;
      }
    }
    in_ = TimeScanner(lower_);
    if (in_.number(1, kLeastTimeDigits) && in_.is_at_end()) {
      refuse("is ambiguous: give it a unit, as in 10m or 2h, or write a time of day, as in 21:30");
    }
    in_ = TimeScanner(lower_);
    if (in_.number(1, 2) && (in_.take('/') || in_.take('.') || in_.take('-')) && in_.number(1, 2) &&
        in_.word().empty()) {
      refuse("is ambiguous: write a date as year-month-day, as in 2026-12-19 21:30");
    }
    refuse_as_unknown();
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw TimeError(to_literal(typed_) + " " + reason);
  }

  [[noreturn]] void refuse_as_unknown() const {
    refuse(
        "is not a time: write it as 2026-12-19T21:30:00Z, 2026-12-19 21:30, 21:30, 10 minutes ago "
        "or 2h");
  }

  std::optional<Milliseconds> seconds_since_1970() {
    const bool is_marked = in_.take('@');
    const std::optional<Int> seconds =
        in_.number(is_marked ? 1 : kLeastTimeDigits, kMostTimeDigits);
    return seconds ? std::optional((*seconds * kSecondMs) + in_.thousandths()) : std::nullopt;
  }

  std::optional<Milliseconds> span_ago() {
    if (in_.take_word({"now"})) {
      return now_;
    }
    in_.take('-');
    Milliseconds time = now_;
    do {
      const std::optional<Int> whole =
          in_.take_word({"a", "an"}) ? 1 : in_.number(1, kMostSpanDigits);
      const Int thousandths = (whole.value_or(0) * kSecondMs) + in_.thousandths();
      const std::string_view name = in_.word();
      const auto* unit = std::ranges::find_if(kTimeUnits, [&](const TimeUnit& each) {
        return std::ranges::find(each.names, name) != each.names.end();
      });
      if (!whole || name.empty() || unit == kTimeUnits.end()) {
        return std::nullopt;
      }
      time -= thousandths * (unit->length / kSecondMs);
      in_.take(',');
      in_.take_word({"and"});
    } while (!in_.is_at_end() && !in_.take_word({"ago"}));
    return time;
  }

  // The reading at which a typed date begins, if one comes next.
  std::optional<Milliseconds> date() {
    TimeScanner ahead = in_;
    std::optional<Int> year = ahead.number(4, 4);
    std::optional<Int> month;
    std::optional<Int> day;
    if (const std::optional<Int> digits = year ? std::nullopt : ahead.number(8, 8)) {
      year = *digits / (kTwoDigits * kTwoDigits);
      month = *digits / kTwoDigits % kTwoDigits;
      day = *digits % kTwoDigits;
    } else if (ahead.take('-') || ahead.take('/')) {
      month = ahead.number(1, 2);
      day = ahead.take('-') || ahead.take('/') ? ahead.number(1, 2) : std::nullopt;
    }
    if (!year || !month || !day) {
      return std::nullopt;
    }
    in_ = ahead;
    const std::optional<Milliseconds> reading = reading_of_day(*year, *month, *day);
    if (!reading) {
      refuse("is not a date that there is");
    }
    return reading;
  }

  // The time since midnight. With `may_be_packed`, it can be six digits with no colons.
  std::optional<Milliseconds> time_of_day(bool may_be_packed) {
    std::optional<Int> hour;
    std::optional<Int> minute;
    std::optional<Int> second = 0;
    if (const std::optional<Int> digits = may_be_packed ? in_.number(6, 6) : std::nullopt) {
      hour = *digits / (kTwoDigits * kTwoDigits);
      minute = *digits / kTwoDigits % kTwoDigits;
      second = *digits % kTwoDigits;
    } else if (hour = in_.number(1, 2); in_.take(':')) {
      minute = in_.number(2, 2);
      second = in_.take(':') ? in_.number(2, 2) : 0;
    }
    const Int fraction = minute ? in_.thousandths() : 0;
    const bool is_afternoon = in_.take_word({"pm"});
    const bool has_half = is_afternoon || in_.take_word({"am"});
    if (!hour || !second || (!minute && !has_half)) {
      return std::nullopt;
    }
    if (*hour > (has_half ? kHoursOfHalfDay : (2 * kHoursOfHalfDay) - 1) ||
        minute.value_or(0) >= kSixty || *second >= kSixty) {
      refuse("is not a time of day that there is");
    }
    const Int hours =
        has_half ? (*hour % kHoursOfHalfDay) + (is_afternoon ? kHoursOfHalfDay : 0) : *hour;
    return (hours * kHourMs) + (minute.value_or(0) * kMinuteMs) + (*second * kSecondMs) + fraction;
  }

  // Sets `offset_` or `zone_name_`, if a zone comes next. Returns false if it is malformed.
  bool zone() {
    if (in_.take_word({"z", "utc", "gmt"})) {
      offset_ = 0;
    } else {
      zone_name_ = in_.word();
    }
    const bool is_behind = in_.take('-');
    if (!is_behind && !in_.take('+')) {
      return true;
    }
    std::optional<Int> digits = in_.number(4, 4);
    if (const std::optional<Int> hours = digits ? std::nullopt : in_.number(1, 2)) {
      digits = (*hours * kTwoDigits) + (in_.take(':') ? in_.number(2, 2).value_or(kSixty) : 0);
    }
    if (!digits || *digits / kTwoDigits >= 2 * kHoursOfHalfDay || *digits % kTwoDigits >= kSixty) {
      return false;
    }
    const Milliseconds ahead =
        (*digits / kTwoDigits * kHourMs) + (*digits % kTwoDigits * kMinuteMs);
    offset_ = is_behind ? -ahead : ahead;
    return zone_name_.empty();
  }

  std::optional<Milliseconds> date_and_time() {
    const bool is_yesterday = in_.take_word({"yesterday"});
    const bool has_named_day = is_yesterday || in_.take_word({"today"});
    const std::optional<Milliseconds> day = has_named_day ? std::nullopt : date();
    if (has_named_day && in_.is_at_end()) {
      refuse("is ambiguous: add a time of day, as in yesterday 21:30");
    }
    in_.take_word({"t", "at"});
    const std::optional<Milliseconds> time =
        day && in_.is_at_end() ? 0 : time_of_day(day.has_value());
    if (!time || !zone() || !in_.is_at_end()) {
      return std::nullopt;
    }
    if (day) {
      return time_of_reading(*day + *time);
    }
    const Milliseconds reading_now = now_ + offset_.value_or(local_zone_at(now_).offset);
    const Milliseconds today = round_down(reading_now, kDayMs) + *time;
    const bool is_day_before = has_named_day ? is_yesterday : today > reading_now;
    return time_of_reading(today - (is_day_before ? kDayMs : 0));
  }

  // When clocks are changed, some readings come twice and some never. Those of a day either side
  // show which offsets there can be.
  Milliseconds time_of_reading(Milliseconds reading) const {
    if (offset_) {
      return reading - *offset_;
    }
    std::set<Milliseconds> times;
    for (const Milliseconds near : {reading - kDayMs, reading + kDayMs}) {
      const Milliseconds time = reading - local_zone_at(near).offset;
      const Zone zone = local_zone_at(time);
      if (time + zone.offset == reading && (zone_name_.empty() || zone.name == zone_name_)) {
        times.insert(time);
      }
    }
    if (times.empty()) {
      refuse(zone_name_.empty() ? "never came here, as the clocks were put forward"
                                : "has a zone that is ambiguous or unknown: give UTC, or an "
                                  "offset such as -05:00");
    }
    if (times.size() > 1) {
      refuse("is ambiguous, as the clocks were put back: write " + format_time(*times.begin()) +
             " or " + format_time(*times.rbegin()));
    }
    return *times.begin();
  }

  std::string_view typed_;
  std::string lower_;
  Milliseconds now_;
  TimeScanner in_{""};
  std::optional<Milliseconds> offset_;
  std::string_view zone_name_;
};

}  // namespace

Milliseconds parse_time(std::string_view text, Milliseconds now) {
  return TimeReader(text, now).read();
}

std::string format_time(Milliseconds time) {
  const auto minutes = static_cast<int>(local_zone_at(time).offset / kMinuteMs);
  std::array<char, kLongestTime> zone{"UTC"};
  if (minutes != 0) {
    std::snprintf(zone.data(), zone.size(), "%c%02d:%02d", minutes < 0 ? '-' : '+',
                  std::abs(minutes) / static_cast<int>(kSixty),
                  std::abs(minutes) % static_cast<int>(kSixty));
  }
  return format_reading(time + (minutes * kMinuteMs), ' ') + " " + zone.data();
}

std::string iso_time(Milliseconds time) {
  return format_reading(time, 'T') + "Z";
}

}  // namespace mood
