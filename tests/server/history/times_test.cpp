// Times as people type them.
#include "server/history/times.h"

#include <cstdlib>
#include <ctime>

#include "tests/support/catch.h"

namespace mood {
namespace {

constexpr Milliseconds kTypedAt = 1'797'760'800'000;  // 2026-12-20 10:00 UTC

// Central Europe, spelled out so that no zone file is needed.
struct InParis {
  InParis() {
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);  // NOLINT(concurrency-mt-unsafe)
    tzset();
  }
  InParis(const InParis&) = delete;
  InParis& operator=(const InParis&) = delete;
  ~InParis() {
    unsetenv("TZ");  // NOLINT(concurrency-mt-unsafe)
    tzset();
  }
};

std::string reading_of(std::string_view text) {
  try {
    return iso_time(parse_time(text, kTypedAt));
  } catch (const TimeError& error) {
    return error.what();
  }
}

TEST_CASE("times are read in every usual form") {
  const InParis zone;
  const auto [text, time] = GENERATE(table<std::string, std::string>({
      {"2026-12-19T21:30:00Z", "2026-12-19T21:30:00Z"},
      {"2026-12-19t21:30:00.25z", "2026-12-19T21:30:00.250Z"},
      {"2026-12-19T21:30:00.123456+00:00", "2026-12-19T21:30:00.123Z"},
      {"2026-12-19 21:30", "2026-12-19T20:30:00Z"},
      {" 2026/12/19  21:30:05 UTC ", "2026-12-19T21:30:05Z"},
      {"2026-12-19 21:30 -0530", "2026-12-20T03:00:00Z"},
      {"2026-12-19 21:30 UTC+2", "2026-12-19T19:30:00Z"},
      {"2026-12-19 21:30 CET", "2026-12-19T20:30:00Z"},
      {"2026-07-01 12:00", "2026-07-01T10:00:00Z"},
      {"2026-10-25 02:30 CEST", "2026-10-25T00:30:00Z"},
      {"2026-12-19", "2026-12-18T23:00:00Z"},
      {"20261219T213000Z", "2026-12-19T21:30:00Z"},
      {"21:30", "2026-12-19T20:30:00Z"},
      {"10:30", "2026-12-20T09:30:00Z"},
      {"10:30 UTC", "2026-12-19T10:30:00Z"},
      {"9:30pm", "2026-12-19T20:30:00Z"},
      {"12am", "2026-12-19T23:00:00Z"},
      {"yesterday at 9:15", "2026-12-19T08:15:00Z"},
      {"today 23:00", "2026-12-20T22:00:00Z"},
      {"10 minutes ago", "2026-12-20T09:50:00Z"},
      {"An hour ago", "2026-12-20T09:00:00Z"},
      {"2h", "2026-12-20T08:00:00Z"},
      {"-90s", "2026-12-20T09:58:30Z"},
      {"1h30m", "2026-12-20T08:30:00Z"},
      {"1.5 days", "2026-12-18T22:00:00Z"},
      {"1 week, 2 days and 3 hours ago", "2026-12-11T07:00:00Z"},
      {"now", "2026-12-20T10:00:00Z"},
      {"1797760000", "2026-12-20T09:46:40Z"},
      {"@1797760000.5", "2026-12-20T09:46:40.500Z"},
  }));
  INFO(text);
  CHECK(reading_of(text) == time);
}

TEST_CASE("what is no time, or could be two, is refused") {
  const InParis zone;
  const auto [text, reason] = GENERATE(table<std::string, std::string>({
      {"", "is not a time"},
      {"soon", "is not a time"},
      {"2 months ago", "is not a time"},
      {"in 5 minutes", "is not a time"},
      {"10 minutes ago please", "is not a time"},
      {"2026-12-19 21:30 +25", "is not a time"},
      {std::string(5000, '1'), "is not a time"},
      {"10", "is ambiguous: give it a unit"},
      {"12/11/2026", "is ambiguous: write a date as year-month-day"},
      {"yesterday", "is ambiguous: add a time of day"},
      {"21:30 EST", "zone that is ambiguous or unknown"},
      {"2026-10-25 02:30", "write 2026-10-25 02:30:00 +02:00 or 2026-10-25 02:30:00 +01:00"},
      {"2026-03-29 02:30", "the clocks were put forward"},
      {"2026-02-30", "is not a date that there is"},
      {"25:00", "is not a time of day that there is"},
      {"13pm", "is not a time of day that there is"},
  }));
  CHECK_THAT(reading_of(text), Catch::Contains(reason));
}

TEST_CASE("a time is written with its zone, and is read back exactly") {
  const InParis zone;
  CHECK(format_time(kTypedAt + 250) == "2026-12-20 11:00:00.250 +01:00");
  for (Milliseconds time = kTypedAt; time > kTypedAt - (400 * kDayMs); time -= 3'599'999) {
    REQUIRE(parse_time(format_time(time), kTypedAt) == time);
    REQUIRE(parse_time(iso_time(time), kTypedAt) == time);
  }
}

}  // namespace
}  // namespace mood
