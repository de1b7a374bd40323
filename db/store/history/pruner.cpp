#include "db/store/history/pruner.h"

#include <algorithm>
#include <array>
#include <limits>
#include <string>

namespace mood {

namespace {

constexpr Milliseconds kNeverDue = std::numeric_limits<Milliseconds>::max();
// Moments of one grain are merged before their time only while there are more than this many.
constexpr Int kFewestMomentsOfGrain = 60;

// The moments of a grain that lie in one `span` of the clock become one when they reach `age`.
struct MergeRule {
  Milliseconds span;
  Milliseconds age;
};

MergeRule merge_rule_of(Grain grain) {
  return grain == Grain::Second ? MergeRule{kMinuteMs, kHourMs} : MergeRule{kHourMs, kDayMs};
}

Milliseconds end_of_span(const MomentRow& moment) {
  const Milliseconds span = merge_rule_of(moment.grain).span;
  return moment.began - (moment.began % span) + span;
}

}  // namespace

Pruner::Pruner(Database& database, Ledger& ledger, Recorder& recorder)
    : database_(database),
      ledger_(ledger),
      recorder_(recorder),
      find_entry_(database,
                  "SELECT id, time, kind, typeof(old) != 'null', remains, size, key, subkey "
                  "FROM history WHERE id >= ? AND id < ? ORDER BY id LIMIT 1"),
      count_versions_(database, std::string("SELECT count(*) FROM (SELECT 1 FROM history WHERE") +
                                    kIndexedKinds +
                                    "AND key = ? AND kind = ? AND subkey = ? AND id > ? LIMIT ?)"),
      find_oldest_(database,
                   "SELECT first, began, ended, grain FROM moments WHERE grain = ifnull(?, grain) "
                   "ORDER BY first LIMIT 1"),
      find_next_(database, "SELECT ifnull(min(first), ?) FROM moments WHERE first > ?") {}

void Pruner::reset() {
  due_at_ = 0;
  thinning_ = 0;
  may_need_thinning_ = true;
  sieve_.clear();
  front_cleared_up_to_ = 0;
  front_bytes_ = 0;
}

void Pruner::expect_aging(Milliseconds now) {
  const MomentRow newest{.began = now};
  due_at_ = std::min(due_at_, end_of_span(newest) + merge_rule_of(Grain::Second).age);
}

// What earlier decisions have made needless goes first, so that no more is given up than must be.
void Pruner::work(Milliseconds now, Int room, std::size_t budget) {
  for (; budget > 0; --budget) {
    due_at_ = kNeverDue;
    if (!ledger_.delete_unused_node() && !thin() && !clear_front() && !expire(now) &&
        !shrink(room) && !merge_by_age(now)) {
      return;
    }
  }
  due_at_ = 0;
}

std::optional<Pruner::Outline> Pruner::entry_in(Int first, Int end) {
  if (!find_entry_.with(first, end).step()) {
    return std::nullopt;
  }
  constexpr std::size_t kKeyAt = 6;
  std::array<Column, kKeyAt + 2> row;
  find_entry_.read(row);
  Outline entry{.id = row[0].integer,
                .time = row[1].integer,
                .table = static_cast<Table>(row[2].integer),
                .key = OwnedRow(std::span(row).subspan(kKeyAt, row.back().is_null() ? 1 : 2)),
                .existed = row[3].integer != 0,
                .remains = row[4].integer != 0,
                .size = row[5].integer};
  find_entry_.reset();
  return entry;
}

bool Pruner::is_cherished(const Outline& entry) {
  const HistoryExtent& extent = ledger_.extent();
  if (entry.table != Table::Verbs || !extent.limits.is_on() || entry.time < extent.oldest_verb) {
    return false;
  }
  count_versions_
      .with(entry.key[0], static_cast<Int>(entry.table), entry.key[1], entry.id, kCherishedVersions)
      .step();
  const Int later = count_versions_.integer(0);
  count_versions_.reset();
  return later < kCherishedVersions;
}

std::optional<MomentRow> Pruner::oldest_moment(std::optional<Grain> grain) {
  if (!find_oldest_.with(grain ? Column(static_cast<Int>(*grain)) : Column()).step()) {
    return std::nullopt;
  }
  const MomentRow moment{find_oldest_.integer(0), find_oldest_.integer(1), find_oldest_.integer(2),
                         static_cast<Grain>(find_oldest_.integer(3))};
  find_oldest_.reset();
  return moment;
}

Int Pruner::end_of_moment(Int first) {
  find_next_.with(ledger_.next_entry(), first).step();
  const Int end = find_next_.integer(0);
  find_next_.reset();
  return end;
}

bool Pruner::thin() {
  if (thinning_ == 0 && may_need_thinning_) {
    thinning_ = database_.query_integer("SELECT min(first) FROM moments WHERE NOT thinned");
    thinned_up_to_ = thinning_;
    thinning_end_ = end_of_moment(thinning_);
    may_need_thinning_ = thinning_ != 0;
  }
  if (thinning_ == 0) {
    return false;
  }
  const std::optional<Outline> entry = entry_in(thinned_up_to_, thinning_end_);
  if (!entry) {
    Statement(database_, "UPDATE moments SET thinned = 1 WHERE first = ?").run(thinning_);
    thinning_ = 0;
    sieve_.clear();
    return true;
  }
  thinned_up_to_ = entry->id + 1;
  const Sieve::Change change{entry->table, entry->key.columns(), entry->remains,
                             is_cherished(*entry)};
  switch (sieve_.judge(change)) {
    case Sieve::Verdict::Keep:
      sieve_.note_kept(change, entry->existed, entry->id);
      break;
    case Sieve::Verdict::Cancel:
      ledger_.erase(sieve_.cancelled());
      [[fallthrough]];
    case Sieve::Verdict::Drop:
      ledger_.erase(entry->id);
      break;
  }
  return true;
}

bool Pruner::clear_front() {
  const std::optional<Outline> entry = entry_in(front_cleared_up_to_, end_of_moment(0));
  if (!entry) {
    return false;
  }
  front_cleared_up_to_ = entry->id + 1;
  if (is_cherished(*entry)) {
    front_bytes_ += entry->size;
  } else {
    ledger_.erase(entry->id);
  }
  return true;
}

void Pruner::drop_from_front(const Outline& entry) {
  ledger_.erase(entry.id);
  ledger_.know_verbs_since(entry.time + 1);
  front_bytes_ -= entry.size;
}

void Pruner::drop_oldest_moment() {
  if (oldest_moment().value().first == recorder_.open_moment()) {
    recorder_.close_moment();
  }
  const MomentRow moment = oldest_moment().value();
  ledger_.erase_moments(moment.first, moment.first);
  ledger_.know_world_since(moment.ended + 1);
}

bool Pruner::expire(Milliseconds now) {
  const Milliseconds lifetime = ledger_.extent().limits.keep_days * kDayMs;
  const auto is_due = [&](Milliseconds time) {
    due_at_ = std::min(due_at_, time + lifetime + 1);
    return time + lifetime < now;
  };
  if (const std::optional<Outline> entry = entry_in(0, front_cleared_up_to_);
      entry && is_due(entry->time)) {
    drop_from_front(*entry);
    return true;
  }
  if (const std::optional<MomentRow> moment = oldest_moment(); moment && is_due(moment->ended)) {
    drop_oldest_moment();
    return true;
  }
  return false;
}

bool Pruner::shrink(Int room) {
  if (ledger_.extent().bytes <= room) {
    return false;
  }
  Statement most_common(database_,
                        "SELECT grain, count(*) FROM moments GROUP BY 1 ORDER BY 2 DESC LIMIT 1");
  const bool has_moments = most_common.step();
  const auto grain = static_cast<Grain>(has_moments ? most_common.integer(0) : 0);
  const Int count = has_moments ? most_common.integer(1) : 0;
  most_common.reset();
  if (const std::optional<Outline> entry = entry_in(0, front_cleared_up_to_);
      entry && (front_bytes_ > room / 2 || !has_moments)) {
    drop_from_front(*entry);
  } else if (grain != Grain::Hour && count > kFewestMomentsOfGrain) {
    merge(oldest_moment(grain).value());
  } else if (has_moments) {
    drop_oldest_moment();
  } else {
    return false;
  }
  return true;
}

bool Pruner::merge_by_age(Milliseconds now) {
  for (const Grain grain : {Grain::Second, Grain::Minute}) {
    if (const std::optional<MomentRow> moment = oldest_moment(grain)) {
      const Milliseconds due = end_of_span(*moment) + merge_rule_of(grain).age;
      if (due <= now) {
        merge(*moment);
        return true;
      }
      due_at_ = std::min(due_at_, due);
    }
  }
  return false;
}

// Joins the oldest moment of a grain to the others in its span, and to what an early merge has
// made of that span already. Moments lie in order of grain, the coarsest first.
void Pruner::merge(const MomentRow& oldest) {
  const Milliseconds end = end_of_span(oldest);
  const auto grain = static_cast<Int>(oldest.grain);
  Statement span(database_,
                 "SELECT min(first), max(first), max(ended) FROM moments "
                 "WHERE began >= ? AND began < ? AND grain IN (?3, ?3 + 1)");
  const auto find_span = [&] {
    span.with(end - merge_rule_of(oldest.grain).span, end, grain).step();
    const std::array found = {span.integer(0), span.integer(1), span.integer(2)};
    span.reset();
    return found;
  };
  if (find_span()[1] == recorder_.open_moment()) {
    recorder_.close_moment();
  }
  const auto [first, last, ended] = find_span();
  ledger_.erase_moments(first + 1, last);
  Statement(database_, "UPDATE moments SET ended = ?, grain = ?, thinned = 0 WHERE first = ?")
      .run(ended, grain + 1, first);
  may_need_thinning_ = true;
}

}  // namespace mood
