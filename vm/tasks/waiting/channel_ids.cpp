#include "vm/tasks/waiting/channel_ids.h"

#include <algorithm>

#include "db/dialect/integer_range.h"

namespace mood {
namespace {

// With these, ids stay below 2^53 until the year 2111, so that any reader of JSON can hold them.
constexpr Int kLeastDatedId = 100'000'000'000'000;
constexpr Int kIdsPerMicrosecond = 2;

// A timer is kept for as long as the world holds its id, so narrow ids avoid the integers that
// worlds are full of. They are above most counts, and as values of time() they are before 1990.
constexpr Int kLeastNarrowId = 100'000'000;
constexpr Int kNarrowIdCount = 500'000'000;

bool is_narrow_id(Int id) {
  return id >= kLeastNarrowId && id < kLeastNarrowId + kNarrowIdCount;
}

}  // namespace

ChannelIds::ChannelIds(Microseconds date, const Dialect& dialect)
    : issues_narrow_(IntegerRange(dialect).is_narrow()),
      has_narrow_(issues_narrow_),
      dated_(kLeastDatedId + (std::max<Microseconds>(date, 0) * kIdsPerMicrosecond)) {}

bool ChannelIds::is_small(Int id) {
  return id < kLeastDatedId && !is_narrow_id(id);
}

Int ChannelIds::issue() {
  counter_ = last() + 1;
  return issues_narrow_ ? kLeastNarrowId + (counter_ % kNarrowIdCount) : counter_;
}

bool ChannelIds::was_issued(Int id) const {
  if (id >= kLeastDatedId) {
    return id <= std::max(counter_, dated_);
  }
  return (id > 0 && id <= last_small_) || (has_narrow_ && is_narrow_id(id));
}

Int ChannelIds::last() const {
  return issues_narrow_ && counter_ != 0 ? counter_ : std::max(counter_, dated_);
}

Int ChannelIds::last_small() const {
  return last_small_ == 0 && has_narrow_ ? kLeastNarrowId : last_small_;
}

void ChannelIds::note_issued(Int id) {
  if (is_narrow_id(id)) {
    has_narrow_ = true;
  } else {
    Int& highest = is_small(id) ? last_small_ : counter_;
    highest = std::max(highest, id);
  }
}

}  // namespace mood
