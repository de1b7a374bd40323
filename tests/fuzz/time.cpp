// A typed time: it is refused, or what is written for it is read back as the same time.
#include "server/history/times.h"
#include "tests/fuzz/target.h"

namespace mood::fuzz {

void check(std::string_view input) {
  constexpr Milliseconds kNow = 1'797'760'800'000;
  constexpr Milliseconds kYear9000 = 221'845'392'000'000;
  Milliseconds time = 0;
  try {
    time = parse_time(input, kNow);
  } catch (const TimeError&) {
    return;
  }
  const std::string written = format_time(time);
  if (time >= 0 && time < kYear9000) {
    require(parse_time(written, kNow) == time, "a time is read as it was written");
    require(parse_time(iso_time(time), kNow) == time, "so is one that is written for programs");
  }
}

}  // namespace mood::fuzz
