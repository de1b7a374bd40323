// Reading the clock.
#include <algorithm>
#include <array>
#include <ctime>
#include <limits>

#include "vm/builtins/values/families.h"
#include "vm/platform/clock.h"

namespace mood {
namespace {

constexpr Int kSecondsPerYear = Int{365} * 24 * 60 * 60;
// Later years would not fit in std::tm.
constexpr Int kLatestTime = std::numeric_limits<int>::max() * kSecondsPerYear;

Result whole_seconds(const Clock& clock, Call& /*call*/) {
  return clock.now() / kMicrosecondsPerSecond;
}

Result fractional_seconds(const Clock& clock, Call& /*call*/, std::optional<Int> monotonic) {
  return static_cast<double>(monotonic ? clock.monotonic() : clock.now()) / kMicrosecondsPerSecond;
}

Result calendar_time(const Clock& clock, Call& call, std::optional<Int> seconds) {
  const std::time_t moment =
      seconds ? std::min(*seconds, kLatestTime) : clock.now() / kMicrosecondsPerSecond;
  std::tm parts{};
  if (localtime_r(&moment, &parts) == nullptr) {
    return Error::InvArg;
  }
  std::array<char, 128> line{};
  const std::size_t size =
      std::strftime(line.data(), line.size(), "%a %b %e %H:%M:%S %Y %Z", &parts);
  return call.text().admit({line.data(), size});
}

}  // namespace

void add_time_builtins(BuiltinTable& table, const Clock& clock) {
  table.add<whole_seconds>(clock, "time()", "Gives the seconds since 1970.");
  table.add<fractional_seconds>(
      clock, "ftime([monotonic])",
      "Gives the time as a float. With an argument, reads a clock that never goes back.");
  table.add<calendar_time>(clock, "ctime([time])", "Writes a time in the server's time zone.");
}

}  // namespace mood
