#include "db/store/history/recorder.h"

#include <utility>

namespace mood {

namespace {

// Rows that differ nearly always have different checksums, which come last.
bool is_unchanged(const OwnedRow& old, std::span<const Column> next) {
  if (old.empty() || next.empty()) {
    return old.empty() && next.empty();
  }
  return old.columns().back().integer == next.back().integer &&
         old.bytes() == OwnedRow(next).bytes();
}

}  // namespace

Recorder::Recorder(Database& database, Ledger& ledger) : ledger_(ledger) {
  for (std::size_t table = 0; table < kTableCount; ++table) {
    const Layout& layout = layout_of(static_cast<Table>(table));
    find_row_.at(table).emplace(database, "SELECT " + layout.columns + ", checksum" +
                                              layout.from_where(layout.key_columns));
  }
}

void Recorder::begin_group(Milliseconds time) {
  time_ = time;
  credit_.is_known = false;
}

void Recorder::credit(std::span<const Column> author) {
  credit_.is_known = !author.empty();
  if (credit_.is_known) {
    credit_.player = author[0].object();
    credit_.programmer = author[1].object();
    credit_.verb.definer = author[2].object();
    credit_.verb.name = author[3].bytes;
    credit_.root.definer = author[4].object();
    credit_.root.name = author[5].bytes;
  }
}

OwnedRow Recorder::present_row(Table table, std::span<const Column> key) {
  Statement& query = find_row_.at(static_cast<std::size_t>(table)).value();
  if (!query.with_all(key).step()) {
    return {};
  }
  OwnedRow row = row_of(query);
  query.reset();
  return row;
}

void Recorder::before_change(Table table, std::span<const Column> key,
                             std::span<const Column> next) {
  const Sieve::Change change{table, key, !next.empty(), table == Table::Verbs,
                             credit_.is_known ? credit_.player : kNothing};
  last_change_ = time_;
  const Sieve::Verdict verdict = sieve_.judge(change);
  if (verdict == Sieve::Verdict::Cancel) {
    ledger_.erase(sieve_.cancelled());
  }
  if (verdict != Sieve::Verdict::Keep) {
    return;
  }
  OwnedRow old = present_row(table, key);
  if (is_unchanged(old, next)) {
    return;
  }
  if (open_moment_ == 0) {
    if (std::exchange(has_loose_end_, false)) {
      ledger_.set_back(time_ - 1);
    }
    open_moment_ = ledger_.begin_moment(time_, time_ - (time_ % kSecondMs) + kSecondMs - 1);
  }
  Entry entry{.time = time_,
              .table = table,
              .key = OwnedRow(key),
              .old = std::move(old),
              .remains = change.remains,
              .credit = credit_};
  ledger_.add(entry);
  sieve_.note_kept(change, entry.existed(), entry.id);
}

void Recorder::close_moment() {
  if (open_moment_ != 0) {
    ledger_.end_moment(std::exchange(open_moment_, 0), last_change_);
    sieve_.clear();
  }
}

void Recorder::reset() {
  open_moment_ = 0;
  has_loose_end_ = true;
  sieve_.clear();
}

}  // namespace mood
