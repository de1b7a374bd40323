// The stored form is a list of {kind, number, deaths while running, all deaths}.
#include "vm/tasks/accounting/suspects.h"

#include <algorithm>
#include <utility>

#include "db/value/list.h"

namespace mood {
namespace {

constexpr Int kBarringRunningDeaths = 2;
constexpr Int kBarringDeaths = 3;
constexpr Microseconds kProbation = 600 * kMicrosecondsPerSecond;
constexpr std::size_t kSuspectFields = 4;

bool is_suspect_row(const Value& row) {
  return row.is(Type::List) && row.as_list().size() == kSuspectFields &&
         std::ranges::all_of(row.as_list().items(), [](const Value& field) {
           return field.is(Type::Int) && std::in_range<std::int32_t>(field.as_int());
         });
}

}  // namespace

void Suspects::restore(const Value& stored) {
  if (!stored.is(Type::List)) {
    return;
  }
  for (const Value& row : stored.as_list()) {
    if (!is_suspect_row(row)) {
      continue;
    }
    const List& fields = row.as_list();
    const Suspect suspect{static_cast<Suspect::Kind>(fields[0].as_int()),
                          static_cast<std::int32_t>(fields[1].as_int())};
    if (suspect.kind == Suspect::Kind::Task || suspect.is_hook()) {
      counts_[suspect] = {fields[2].as_int(), fields[3].as_int()};
    }
  }
}

std::optional<Value> Suspects::take_change() {
  if (!std::exchange(has_changed_, false)) {
    return std::nullopt;
  }
  Value rows = list_with_capacity(counts_.size());
  for (const auto& [suspect, count] : counts_) {
    list_append(rows, Value::list_of({static_cast<Int>(suspect.kind), suspect.number, count.running,
                                      count.all}));
  }
  return rows;
}

void Suspects::count_death(Suspect suspect, bool was_running) {
  Count& count = counts_[suspect];
  count.running += was_running ? 1 : 0;
  ++count.all;
  has_changed_ = true;
}

bool Suspects::is_barred(Suspect suspect) const {
  const auto found = counts_.find(suspect);
  return found != counts_.end() &&
         (found->second.running >= kBarringRunningDeaths || found->second.all >= kBarringDeaths);
}

std::vector<Suspect> Suspects::all() const {
  std::vector<Suspect> suspects;
  suspects.reserve(counts_.size());
  for (const auto& [suspect, count] : counts_) {
    suspects.push_back(suspect);
  }
  return suspects;
}

void Suspects::forget(Suspect suspect) {
  if (counts_.erase(suspect) > 0) {
    has_changed_ = true;
  }
}

void Suspects::give_last_chance(Suspect suspect) {
  counts_[suspect] = {kBarringRunningDeaths - 1, kBarringDeaths - 1};
  has_changed_ = true;
}

void Suspects::forgive(TaskId id, Microseconds now) {
  if (now - started_ < kProbation) {
    return;
  }
  forget({Suspect::Kind::Task, id});
  if (std::exchange(has_forgiven_hooks_, true)) {
    return;
  }
  for (const Suspect suspect : all()) {
    if (suspect.is_hook() && !is_barred(suspect)) {
      forget(suspect);
    }
  }
}

}  // namespace mood
