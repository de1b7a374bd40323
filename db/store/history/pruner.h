// Merges and drops moments, a little at a time, to keep the history within its limits.
#pragma once

#include <cstddef>
#include <optional>

#include "db/store/history/ledger.h"
#include "db/store/history/recorder.h"
#include "db/store/history/sieve.h"

namespace mood {

// Merging or dropping a moment changes only the table of moments, and takes effect at once. The
// entries that have become needless are erased afterwards, and the history is sound at each step.
//
// When there is too little room, the oldest moment is dropped. But one busy loop should not push
// out a month, so first the seconds, and then the minutes, are merged before their time if they
// take over a quarter of the room. The *front* is the entries before the oldest moment. Only
// cherished ones stay there, and they may take half of the room.
class Pruner {
 public:
  Pruner(Database& database, Ledger& ledger, Recorder& recorder);

  // When there will be more to do, if the history has room enough. It is 0 while work is
  // unfinished.
  Milliseconds due_at() const { return due_at_; }
  // Deals with about `budget` rows. `room` is the size to keep within.
  void work(Milliseconds now, Int room, std::size_t budget);
  // Call it when a moment may have begun at this time.
  void expect_aging(Milliseconds now);
  // Forgets what it has learnt, as is needed when a write has failed or the limits have changed.
  void reset();

 private:
  // What thinning needs of an entry, which leaves out the old row.
  struct Outline {
    Int id = 0;
    Milliseconds time = 0;
    Table table = Table::Meta;
    OwnedRow key;
    bool existed = false;
    bool remains = false;
    Int size = 0;
    ObjId player = kNothing;
  };

  // Each does one small piece of work, or returns false if it has none.
  bool thin();
  bool clear_front();
  bool expire(Milliseconds now);
  bool shrink(Milliseconds now, Int room);
  bool merge_by_age(Milliseconds now);

  std::optional<Outline> entry_in(Int first, Int end);
  // How many entries for the same row have ids in this range, counting no further than `most`. Only
  // the rows of objects and waifs are found.
  Int entries_like(const Outline& entry, Int first, Int end, Int most);
  bool is_cherished(const Outline& entry);
  std::optional<Grain> crowded_grain(Milliseconds now, Int room);
  std::optional<MomentRow> oldest_moment(std::optional<Grain> grain = std::nullopt);
  Int end_of_moment(Int first);
  void merge(const MomentRow& oldest);
  void drop_oldest_moment();
  void drop_from_front(const Outline& entry);

  Database& database_;
  Ledger& ledger_;
  Recorder& recorder_;
  Statement find_entry_;
  Statement count_entries_;
  Statement find_oldest_;
  Statement find_next_;

  Milliseconds due_at_ = 0;
  // The moment that is being thinned, or 0, and the range of its entries that is still to come.
  Int thinning_ = 0;
  Int thinned_up_to_ = 0;
  Int thinning_end_ = 0;
  Int thinned_bytes_ = 0;
  bool may_need_thinning_ = true;
  Sieve sieve_;
  Int front_cleared_up_to_ = 0;
  Int front_bytes_ = 0;  // Of the entries that have been kept there.
};

}  // namespace mood
