// Saves each row as an entry before it is changed, if its moment needs that.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "db/store/history/ledger.h"
#include "db/store/history/sieve.h"

namespace mood {

// A moment is *open* from its first entry until it is closed, and takes all entries meanwhile.
class Recorder {
 public:
  Recorder(Database& database, Ledger& ledger);

  // The changes that follow are made at `time`, and so far by nobody.
  void begin_group(Milliseconds time);
  // These two are as in RowKeeper.
  void credit(std::span<const Column> author);
  void before_change(Table table, std::span<const Column> key, std::span<const Column> next);

  // The id of the open moment's first entry, or 0 if none is open.
  Int open_moment() const { return open_moment_; }
  void close_moment();
  // Forgets the open moment, without writing anything.
  void reset();

 private:
  OwnedRow present_row(Table table, std::span<const Column> key);

  Ledger& ledger_;
  std::array<std::optional<Statement>, kTableCount> find_row_;
  Sieve sieve_;
  Int open_moment_ = 0;
  // Whether the latest moment may have been left open, by a crash or by a write that failed.
  bool has_loose_end_ = true;
  Milliseconds time_ = 0;
  Milliseconds last_change_ = 0;
  Credit credit_;
};

}  // namespace mood
