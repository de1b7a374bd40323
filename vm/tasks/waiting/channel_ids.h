// Issues the ids of channels, so that an id does not come to name a second channel.
//
// Programs keep ids in properties, and a textdump has those but no place for a counter. So each
// start of the server counts on from a number that the date gives, or from the stored counter if
// that is higher. That number grows faster than channels can be made. An id from before a dump thus
// counts as issued, and answers as a channel that has ended.
//
// Such a *dated* id needs more than 32 bits. A world whose integers have only 32 is given *narrow*
// ids instead, which are the counter folded into a range of 500 million. There the stored counter
// always wins over the date, so an id comes round again only after all the others. Where a dump
// has lost the counter, the date picks a place in the range that is as good as random.
//
// A world may also have *small* ids, which count from 1. They go on working, but no more of them
// are issued. Ids of all three kinds work in any dialect.
#pragma once

#include "db/dialect/dialect.h"
#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

class ChannelIds {
 public:
  // `date` is the time since 1970.
  ChannelIds(Microseconds date, const Dialect& dialect);

  static bool is_small(Int id);

  // A narrow id may be that of a channel which has lasted since the id last came round.
  Int issue();
  bool was_issued(Int id) const;

  // For storage. note_issued() takes a channel's id, or what one of the other two gave.
  Int last() const;
  // The last small id. A world that has none, but has narrow ids, gives one of those to say so.
  Int last_small() const;
  void note_issued(Int id);

 private:
  bool issues_narrow_;
  bool has_narrow_;  // If so, every narrow id counts as issued.
  Int dated_;        // The number that the date of this start gives.
  Int counter_ = 0;  // 0 until an id is issued, or a dated one is noted.
  Int last_small_ = 0;
};

}  // namespace mood
