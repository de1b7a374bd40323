// Issues the ids of channels, so that no id ever names a second channel.
//
// Programs keep ids in properties, and a textdump has those but no place for a counter. So each
// start of the server counts on from a number that the date gives, or from the stored counter if
// that is higher. That number grows faster than channels can be made. An id from before a dump thus
// counts as issued, and answers as a channel that has ended.
//
// A world may also have *small* ids, which count from 1. They go on working, but no more of them
// are issued.
#pragma once

#include <algorithm>

#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

class ChannelIds {
 public:
  // `date` is the time since 1970.
  explicit ChannelIds(Microseconds date)
      : last_(kLeastDated + (std::max<Microseconds>(date, 0) * kPerMicrosecond)) {}

  static bool is_small(Int id) { return id < kLeastDated; }

  Int issue() { return ++last_; }
  bool was_issued(Int id) const { return id > 0 && id <= (is_small(id) ? last_small_ : last_); }

  // For storage.
  Int last() const { return last_; }
  Int last_small() const { return last_small_; }
  void note_issued(Int id) {
    Int& last = is_small(id) ? last_small_ : last_;
    last = std::max(last, id);
  }

 private:
  // With these, ids stay below 2^53 until the year 2111, so that any reader of JSON can hold them.
  static constexpr Int kLeastDated = 100'000'000'000'000;
  static constexpr Int kPerMicrosecond = 2;

  Int last_;
  Int last_small_ = 0;
};

}  // namespace mood
