#include "db/store/history/ledger.h"

#include <algorithm>
#include <string>
#include <utility>

#include "db/store/reading/scan.h"
#include "db/store/rows/node_uses.h"

namespace mood {

namespace {

constexpr Int kMomentRowBytes = 40;
constexpr std::size_t kNodesPerSettling = 10'000;

}  // namespace

HistoryExtent read_extent(Database& database) {
  Statement state(database, R"sql(
    SELECT keep_days, max_bytes,
           size + (SELECT ifnull(sum(history.size), 0) FROM history WHERE id >= next_entry),
           since, verbs_since,
           max(since, ifnull((SELECT time FROM history ORDER BY id DESC LIMIT 1), 0),
               ifnull((SELECT began FROM moments ORDER BY first DESC LIMIT 1), 0))
    FROM history_state)sql");
  if (!state.step()) {
    refuse_damaged(database, "history_state has no row");
  }
  return {.limits = {state.integer(0), state.integer(1)},
          .bytes = state.integer(2),
          .oldest = state.integer(3),
          .oldest_verb = state.integer(4),
          .newest = state.integer(5)};
}

Ledger::Ledger(Database& database)
    : database_(database),
      past_uses_(database),
      add_entry_(database, "INSERT INTO history VALUES (?,?,?,?,?,?,0,?,?,?,?,?,?,?,?,?)"),
      find_entry_(database, "SELECT size, nodes FROM history WHERE id = ?"),
      erase_entry_(database, "DELETE FROM history WHERE id = ?"),
      add_moment_(database, "INSERT INTO moments VALUES (?, ?, ?, 0, 1, 0)"),
      end_moment_(database, "UPDATE moments SET ended = ?, size = ? WHERE first = ?"),
      erase_moments_(database, "DELETE FROM moments WHERE first BETWEEN ? AND ?"),
      save_state_(database,
                  "UPDATE history_state SET keep_days = ?, max_bytes = ?, since = ?, "
                  "verbs_since = ?, size = ?, next_entry = ?") {
  load();
}

void Ledger::load() {
  extent_ = read_extent(database_);
  first_uncounted_ = database_.query_integer("SELECT next_entry FROM history_state");
  next_entry_ =
      std::max(first_uncounted_, database_.query_integer("SELECT max(id) FROM history") + 1);
  has_unsaved_totals_ = false;
}

void Ledger::save() {
  if (has_unsaved_totals_) {
    save_state_.run(extent_.limits.keep_days, extent_.limits.max_bytes, extent_.oldest,
                    extent_.oldest_verb, extent_.bytes, next_entry_);
    first_uncounted_ = next_entry_;
    has_unsaved_totals_ = false;
  }
}

void Ledger::resize(Int change) {
  extent_.bytes = std::max<Int>(extent_.bytes + change, 0);
  has_unsaved_totals_ = true;
}

void Ledger::set_limits(HistoryLimits limits) {
  extent_.limits = limits;
  has_unsaved_totals_ = true;
}

void Ledger::know_world_since(Milliseconds time) {
  extent_.oldest = std::max(extent_.oldest, time);
  has_unsaved_totals_ = true;
}

void Ledger::know_verbs_since(Milliseconds time) {
  extent_.oldest_verb = std::max(extent_.oldest_verb, time);
  know_world_since(time);
}

// Each moment keeps a time of its own, so that it can still be named.
void Ledger::set_back(Milliseconds time) {
  Statement earlier(database_,
                    "SELECT first, began, ended FROM moments WHERE first < ? "
                    "ORDER BY first DESC LIMIT 1");
  Statement move_moment(database_, "UPDATE moments SET began = ?, ended = ? WHERE first = ?");
  Statement move_entries(database_,
                         "UPDATE history SET time = ?1 WHERE id >= ?2 AND id < ?3 AND time > ?1");
  extent_.newest = std::min(extent_.newest, time);
  has_unsaved_totals_ = true;
  Int end = next_entry_;
  while (earlier.with(end).step()) {
    const MomentRow moment{earlier.integer(0), earlier.integer(1), earlier.integer(2)};
    earlier.reset();
    if (moment.ended <= time) {
      return;
    }
    const Milliseconds began = std::min(moment.began, time);
    move_moment.run(began, time, moment.first);
    move_entries.run(time, moment.first, end);
    end = moment.first;
    time = began - 1;
  }
  if (extent_.oldest > time + 1) {
    move_entries.run(time, 0, end);
    extent_.oldest = time + 1;
    extent_.oldest_verb = std::min(extent_.oldest_verb, time);
  }
}

void Ledger::add(Entry& entry) {
  entry.id = next_entry_++;
  entry.size = size_of_entry(entry);
  const Credit& credit = entry.credit;
  const auto credited = [&](const Column& column) { return credit.is_known ? column : Column(); };
  const Column nodes = nodes_in(entry.table, entry.old);
  add_entry_.run(entry.id, entry.time, static_cast<Int>(entry.table), entry.key[0],
                 entry.key.columns().size() > 1 ? entry.key[1] : Column(), entry.remains,
                 entry.size, credited(credit.player), credited(credit.programmer),
                 credited(credit.verb.definer), credited(credit.verb.name),
                 credited(credit.root.definer), credited(credit.root.name), nodes,
                 entry.existed() ? Blob{entry.old.bytes()} : Column());
  past_uses_.acquire(nodes.bytes);
  extent_.bytes += entry.size;
  moment_bytes_ += entry.size;
  extent_.newest = std::max(extent_.newest, entry.time);
}

void Ledger::erase(Int id) {
  if (!find_entry_.with(id).step()) {
    return;
  }
  extent_.bytes -= find_entry_.integer(0);
  has_unsaved_totals_ = has_unsaved_totals_ || id < first_uncounted_;
  const std::string nodes(find_entry_.bytes(1));
  find_entry_.reset();
  erase_entry_.run(id);
  past_uses_.release(nodes);
}

bool Ledger::retire_node(Int id, std::string_view uses, Int bytes) {
  const Int size = past_uses_.retire(id, uses, bytes);
  if (size > 0) {
    resize(size);
    moment_bytes_ += size;
  }
  return size > 0;
}

bool Ledger::delete_unused_node() {
  const Int size = past_uses_.delete_unused();
  if (size > 0) {
    resize(-size);
  }
  return size > 0;
}

Int Ledger::begin_moment(Milliseconds began, Milliseconds ended) {
  add_moment_.run(next_entry_, began, ended);
  resize(kMomentRowBytes);
  moment_bytes_ += kMomentRowBytes;
  return next_entry_;
}

void Ledger::end_moment(Int first, Milliseconds ended) {
  end_moment_.run(ended, std::exchange(moment_bytes_, 0), first);
}

void Ledger::erase_moments(Int first, Int last) {
  erase_moments_.run(first, last);
  resize(-kMomentRowBytes * database_.changed_rows());
}

// Every node is first taken to be the world's. Those that it does not use are then let go of in the
// usual way, which retires the ones that entries need.
std::vector<Int> recount_history(Database& database) {
  database.execute("DELETE FROM past_uses; INSERT INTO past_uses SELECT id, found, NULL FROM (" +
                   past_uses_query() + ")");
  recount_node_uses(database);
  PastUses past_uses(database);
  const auto reprieve = [&](Int id, std::string_view uses, Int bytes) {
    return past_uses.retire(id, uses, bytes) > 0;
  };
  std::vector<Int> gone;
  for (NodeUses uses(database); uses.has_garbage();) {
    uses.recall_garbage(kNodesPerSettling);
    uses.settle(kNodesPerSettling, gone, reprieve);
  }
  Statement(database, R"sql(
    UPDATE history_state SET
      size = (SELECT ifnull(sum(size), 0) FROM history) +
             (SELECT ifnull(sum(size), 0) FROM past_uses) + (SELECT count(*) FROM moments) * ?,
      next_entry = max(next_entry, (SELECT ifnull(max(id), 0) + 1 FROM history)))sql")
      .run(kMomentRowBytes);
  return gone;
}

}  // namespace mood
