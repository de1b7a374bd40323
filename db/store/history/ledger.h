// Adds and erases entries and moments, and keeps count of the history's size.
#pragma once

#include <optional>
#include <vector>

#include "db/store/history/entry.h"
#include "db/store/history/past_uses.h"

namespace mood {

// How long a stretch of time a moment may cover. The file stores these numbers.
enum class Grain : std::uint8_t { Second, Minute, Hour };

// A row of `moments`. Its entries are those from `first` up to the next moment's.
struct MomentRow {
  Int first = 0;
  // The times of its first and last groups. Until the next moment begins, `ended` is only a bound.
  Milliseconds began = 0;
  Milliseconds ended = 0;
  Grain grain = Grain::Second;
};

// Reads a file's extent. It may be called on any connection.
HistoryExtent read_extent(Database& database);

// Every function but extent() must be called within a transaction, and may throw StoreError. If
// that transaction is rolled back, call load() again.
class Ledger {
 public:
  explicit Ledger(Database& database);

  void load();
  // Stores the totals, if need be. Call it last in each transaction.
  void save();

  const HistoryExtent& extent() const { return extent_; }
  Int next_entry() const { return next_entry_; }
  void set_limits(HistoryLimits limits);
  // Each says that nothing is known before `time`: of the whole world, or even of verbs.
  void know_world_since(Milliseconds time);
  void know_verbs_since(Milliseconds time);
  // Moves every time that is later than `time` back to it or before it, keeping their order.
  void set_back(Milliseconds time);

  // Gives the entry its id and its size, and stores it.
  void add(Entry& entry);
  void erase(Int id);
  bool retire_node(Int id, std::string_view uses, Int bytes);
  // Deletes a retired node that nothing uses. Returns false if there is none.
  bool delete_unused_node();

  // The moment begins with the next entry. Returns that entry's id.
  Int begin_moment(Milliseconds began, Milliseconds ended);
  // Also notes roughly how much has been added since the one before it ended.
  void end_moment(Int first, Milliseconds ended);
  // Erases the rows of the moments whose first entries are in this range, but not their entries.
  void erase_moments(Int first, Int last);

 private:
  void resize(Int change);

  Database& database_;
  PastUses past_uses_;
  Statement add_entry_;
  Statement find_entry_;
  Statement erase_entry_;
  Statement add_moment_;
  Statement end_moment_;
  Statement erase_moments_;
  Statement save_state_;
  HistoryExtent extent_;
  Int next_entry_ = 1;
  Int moment_bytes_ = 0;
  // The stored size leaves out the entries from this id on, which a reader adds up for itself. So
  // most groups need not write the totals.
  Int first_uncounted_ = 1;
  bool has_unsaved_totals_ = false;
};

// Counts every node's uses and the history's size afresh, and retires or deletes the nodes that the
// world does not use. It is needed after rows or entries have been changed by other means than a
// group. Returns the ids of those nodes.
std::vector<Int> recount_history(Database& database);

}  // namespace mood
