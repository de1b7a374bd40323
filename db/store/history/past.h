// Reads how one object or waif was, without going through the rest of the world.
#pragma once

#include <optional>
#include <vector>

#include "db/store/history/entry.h"

namespace mood {

// One row as it was. It holds no Value, so it may be given to another thread.
struct PastRow {
  OwnedRow row;               // The columns of its table's Layout, and then the checksum.
  bool is_forgotten = false;  // See Entry::is_forgotten.
};

// The connection must stay in one transaction, as a Snapshot's does. Each function may throw
// StoreError. A `key` is an object's (db/journal/changes.h), or in a waif's tables its id.
class Past {
 public:
  explicit Past(Database& database);

  Database& database() const { return database_; }
  const HistoryExtent& extent() const { return extent_; }

  // The latest state that is known at or before `time`. Its own time is earlier than that if `time`
  // falls within a moment. Gives nothing if the history is off, or does not reach back so far. A
  // time after the last change gives the present.
  std::optional<Moment> moment_at(Milliseconds time) const;
  // The same, but good only for the verbs of one object. Their versions are cherished, so this can
  // be more exact and reach further back. Some of their positions may be missing.
  std::optional<Moment> verb_moment_at(Int key, Milliseconds time) const;
  Moment present() const;

  // The rows of one table whose first column was `key`, in the order of their second. For
  // Table::Objects and Table::Waifs that is one row, or none if there was no such thing.
  std::vector<PastRow> rows_at(Table table, Int key, const Moment& moment) const;
  // For Table::Objects or Table::Waifs: whether what had this key has been recycled since, so that
  // anything with the key now is another.
  bool has_gone_since(Table table, Int key, const Moment& moment) const;

 private:
  // The first entry of a head or a waif since the moment that meets a condition, or 0.
  Int first_entry_where(const char* condition, Table table, Int key, const Moment& moment) const;

  Database& database_;
  HistoryExtent extent_;
};

}  // namespace mood
