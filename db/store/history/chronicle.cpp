#include "db/store/history/chronicle.h"

#include <limits>
#include <utility>

namespace mood {

namespace {

// A group may prune this many rows, and some more for each of its own steps. So pruning adds
// little to a group's time, yet keeps up with it.
constexpr std::size_t kLeastPruning = 500;
constexpr std::size_t kPruningPerStep = 4;
// Pruning begins when all but one part in this many of the room is taken.
constexpr Int kHeadroomDivisor = 16;

Int less_headroom(Int room) {
  return room - (room / kHeadroomDivisor);
}

}  // namespace

Chronicle::Chronicle(Database& database)
    : ledger_(database), recorder_(database, ledger_), pruner_(database, ledger_, recorder_) {}

void Chronicle::reload() {
  ledger_.load();
  recorder_.reset();
  pruner_.reset();
  is_out_of_date_ = false;
}

Milliseconds Chronicle::due_at(HistoryLimits limits, Int room) const {
  const bool is_too_large = extent().bytes > less_headroom(room) && extent().bytes != stuck_at_;
  return is_out_of_date_ || limits != extent().limits || is_too_large ? 0 : pruner_.due_at();
}

void Chronicle::set_tick(const Tick& tick) {
  const bool is_end_owed = tick_.begins_moment;
  tick_ = tick;
  tick_.begins_moment = tick.begins_moment || is_end_owed;
}

void Chronicle::begin_group() {
  if (is_out_of_date_) {
    reload();
  }
  if (std::exchange(tick_.begins_moment, false)) {
    recorder_.close_moment();
  }
  if (tick_.time < extent().newest) {
    ledger_.set_back(tick_.time - 1);
    pruner_.reset();
  }
  if (tick_.limits != extent().limits) {
    adopt_limits();
  }
  recorder_.begin_group(tick_.time);
}

// A history with a gap would give wrong answers, so none of it outlasts being turned off.
void Chronicle::adopt_limits() {
  if (tick_.limits.is_on() != extent().limits.is_on()) {
    recorder_.reset();
    ledger_.erase_moments(0, std::numeric_limits<Int>::max());
    ledger_.know_verbs_since(tick_.time);
  }
  ledger_.set_limits(tick_.limits);
  pruner_.reset();
}

void Chronicle::before_change(Table table, std::span<const Column> key,
                              std::span<const Column> next) {
  if (tick_.limits.is_on()) {
    recorder_.before_change(table, key, next);
  }
}

bool Chronicle::keeps_node(Int id, std::string_view uses, Int bytes) {
  return extent().bytes > 0 && ledger_.retire_node(id, uses, bytes);
}

void Chronicle::end_group(std::size_t step_count) {
  if (due_at(tick_.limits, tick_.room) <= tick_.time) {
    pruner_.work(tick_.time, less_headroom(tick_.room),
                 kLeastPruning + (kPruningPerStep * step_count));
    stuck_at_ = extent().bytes > less_headroom(tick_.room) ? extent().bytes : -1;
  }
  if (recorder_.open_moment() != 0) {
    pruner_.expect_aging(tick_.time);
  }
  ledger_.save();
}

}  // namespace mood
