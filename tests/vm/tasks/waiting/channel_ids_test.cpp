// The ids of channels in worlds with 32-bit integers, and through a change of dialect.
#include "vm/tasks/waiting/channel_ids.h"

#include <cstdint>

#include "tests/support/catch.h"

namespace mood::testing {
namespace {

constexpr Microseconds kSomeDate = 1'800'000'000'000'000;
constexpr Microseconds kNextDay = kSomeDate + (86'400 * kMicrosecondsPerSecond) + 12'345;

// The ids of a server that starts a day later on the same store.
ChannelIds restarted(const ChannelIds& before, const Dialect& dialect) {
  ChannelIds after(kNextDay, dialect);
  after.note_issued(before.last());
  after.note_issued(before.last_small());
  return after;
}

TEST_CASE("narrow ids count on from the stored counter, whatever the date") {
  ChannelIds ids(kSomeDate, lambdamoo_dialect());
  const Int first = ids.issue();
  CHECK(first <= INT32_MAX);
  CHECK(restarted(ids, lambdamoo_dialect()).issue() == first + 1);
}

TEST_CASE("narrow ids begin again at the start of their range") {
  ChannelIds ids(kSomeDate, stunt_dialect());
  ids.note_issued(4'000'000'499'999'998);
  CHECK(ids.issue() == 599'999'999);
  CHECK(ids.issue() == 100'000'000);
  CHECK(restarted(ids, stunt_dialect()).issue() == 100'000'001);
}

TEST_CASE("an id counts as issued after a dump has lost the counter") {
  const Int narrow = ChannelIds(kSomeDate, lambdamoo_dialect()).issue();
  const Int dated = ChannelIds(kSomeDate, toaststunt_dialect()).issue();
  ChannelIds after(kNextDay, lambdamoo_dialect());
  CHECK(after.was_issued(narrow));
  CHECK(after.was_issued(dated));
  CHECK(after.issue() != narrow);
}

TEST_CASE("an id counts as issued after a change of dialect") {
  ChannelIds wide(kSomeDate, toaststunt_dialect());
  const Int dated = wide.issue();
  ChannelIds changed = restarted(wide, lambdamoo_dialect());
  const Int narrow = changed.issue();
  CHECK(changed.was_issued(dated));
  CHECK_FALSE(wide.was_issued(narrow));

  ChannelIds back = restarted(changed, toaststunt_dialect());
  CHECK(back.was_issued(narrow));
  CHECK_FALSE(back.was_issued(1));
  CHECK(back.issue() > dated);
}

}  // namespace
}  // namespace mood::testing
