#include "db/store/history/pruner.h"

#include <algorithm>
#include <array>
#include <limits>
#include <string>

namespace mood {

namespace {

constexpr Milliseconds kNeverDue = std::numeric_limits<Milliseconds>::max();
// A grain is crowded only if it takes more than one part in this many of the room.
constexpr Int kGrainShareDivisor = 4;
// A history that is younger than an hour keeps its detail, up to this many moments.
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
      find_entry_(
          database,
          "SELECT id, time, kind, typeof(old) != 'null', remains, size, ifnull(player, -1), "
          "key, subkey FROM history WHERE id >= ? AND id < ? ORDER BY id LIMIT 1"),
      count_entries_(
          database, std::string("SELECT count(*) FROM (SELECT 1 FROM history WHERE") +
                        kIndexedKinds +
                        "AND key = ? AND kind = ? AND subkey IS ? AND id >= ? AND id < ? LIMIT ?)"),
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
    const Int before = ledger_.extent().bytes;
    if (!ledger_.delete_unused_node() && !thin() && !clear_front() && !expire(now) &&
        !shrink(now, room) && !merge_by_age(now)) {
      return;
    }
    thinned_bytes_ += thinning_ != 0 ? before - ledger_.extent().bytes : 0;
  }
  due_at_ = 0;
}

std::optional<Pruner::Outline> Pruner::entry_in(Int first, Int end) {
  if (!find_entry_.with(first, end).step()) {
    return std::nullopt;
  }
  constexpr std::size_t kKeyAt = 7;
  std::array<Column, kKeyAt + 2> row;
  find_entry_.read(row);
  Outline entry{.id = row[0].integer,
                .time = row[1].integer,
                .table = static_cast<Table>(row[2].integer),
                .key = OwnedRow(std::span(row).subspan(kKeyAt, row.back().is_null() ? 1 : 2)),
                .existed = row[3].integer != 0,
                .remains = row[4].integer != 0,
                .size = row[5].integer,
                .player = row[6].object()};
  find_entry_.reset();
  return entry;
}

Int Pruner::entries_like(const Outline& entry, Int first, Int end, Int most) {
  const Column subkey = entry.key.columns().size() > 1 ? entry.key[1] : Column();
  count_entries_.with(entry.key[0], static_cast<Int>(entry.table), subkey, first, end, most).step();
  const Int count = count_entries_.integer(0);
  count_entries_.reset();
  return count;
}

bool Pruner::is_cherished(const Outline& entry) {
  const HistoryExtent& extent = ledger_.extent();
  if (entry.table != Table::Verbs || !extent.limits.is_on() || entry.time < extent.oldest_verb) {
    return false;
  }
  return entries_like(entry, entry.id + 1, ledger_.next_entry(), kCherishedVersions) <
         kCherishedVersions;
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
    thinned_bytes_ = 0;
    thinning_end_ = end_of_moment(thinning_);
    may_need_thinning_ = thinning_ != 0;
  }
  if (thinning_ == 0) {
    return false;
  }
  const std::optional<Outline> entry = entry_in(thinned_up_to_, thinning_end_);
  if (!entry) {
    Statement(database_, "UPDATE moments SET thinned = 1, size = max(size - ?, 0) WHERE first = ?")
        .run(thinned_bytes_, thinning_);
    thinning_ = 0;
    sieve_.clear();
    return true;
  }
  thinned_up_to_ = entry->id + 1;
  const Sieve::Change change{entry->table, entry->key.columns(), entry->remains,
                             is_cherished(*entry), entry->player};
  // What the sieve has had no room to remember can still be looked up.
  const bool is_repeat = sieve_.is_full() && entry->existed && entry->remains &&
                         !change.is_cherished && entries_like(*entry, thinning_, entry->id, 1) > 0;
  switch (is_repeat ? Sieve::Verdict::Drop : sieve_.judge(change)) {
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

std::optional<Grain> Pruner::crowded_grain(Milliseconds now, Int room) {
  const bool is_young = oldest_moment().value().began > now - kHourMs;
  Statement crowded(database_,
                    "SELECT grain FROM moments WHERE grain < ? GROUP BY 1 "
                    "HAVING sum(size) > ? AND count(*) > ? ORDER BY 1 LIMIT 1");
  crowded.with(static_cast<Int>(Grain::Hour), room / kGrainShareDivisor,
               is_young ? kFewestMomentsOfGrain : 0);
  return crowded.step() ? std::optional(static_cast<Grain>(crowded.integer(0))) : std::nullopt;
}

bool Pruner::shrink(Milliseconds now, Int room) {
  if (ledger_.extent().bytes <= room) {
    return false;
  }
  const bool has_moments = oldest_moment().has_value();
  if (const std::optional<Outline> entry = entry_in(0, front_cleared_up_to_);
      entry && (front_bytes_ > room / 2 || !has_moments)) {
    drop_from_front(*entry);
    return true;
  }
  if (!has_moments) {
    return false;
  }
  if (const std::optional<Grain> grain = crowded_grain(now, room)) {
    merge(oldest_moment(grain).value());
  } else {
    drop_oldest_moment();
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
                 "SELECT min(first), max(first), max(ended), sum(size) FROM moments "
                 "WHERE began >= ? AND began < ? AND grain IN (?3, ?3 + 1)");
  const auto find_span = [&] {
    span.with(end - merge_rule_of(oldest.grain).span, end, grain).step();
    const std::array found = {span.integer(0), span.integer(1), span.integer(2), span.integer(3)};
    span.reset();
    return found;
  };
  auto found = find_span();
  if (found[1] == recorder_.open_moment()) {
    recorder_.close_moment();
    found = find_span();
  }
  const auto [first, last, ended, size] = found;
  ledger_.erase_moments(first + 1, last);
  Statement(database_,
            "UPDATE moments SET ended = ?, size = ?, grain = ?, thinned = 0 WHERE first = ?")
      .run(ended, size, grain + 1, first);
  may_need_thinning_ = true;
}

}  // namespace mood
