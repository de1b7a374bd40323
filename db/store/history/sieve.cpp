#include "db/store/history/sieve.h"

#include <array>
#include <bit>

namespace mood {

namespace {

// This many take about 5 MB.
constexpr std::size_t kMostKnownRows = 50'000;
// A table that has grown beyond this gives its memory back when its moment ends.
constexpr std::size_t kMostIdleBuckets = 4096;

// A counter that many players share is thus kept a few times in each moment, and no more.
constexpr int kMostHandovers = 3;

bool is_part_of_object(Table table) {
  return table == Table::Properties || table == Table::Slots || table == Table::Verbs;
}

}  // namespace

// Only a key's last column can be text, so the parts need nothing between them.
const std::string& Sieve::name_of(Table table, std::span<const Column> key) {
  name_.assign(1, static_cast<char>(table));
  for (const Column& column : key) {
    if (column.storage == Storage::Integer) {
      const auto bytes = std::bit_cast<std::array<char, sizeof(Int)>>(column.integer);
      name_.append(bytes.data(), bytes.size());
    } else {
      name_.append(column.bytes);
    }
  }
  return name_;
}

Sieve::Known* Sieve::find(Table table, std::span<const Column> key) {
  const auto found = rows_.find(name_of(table, key));
  return found != rows_.end() ? &found->second : nullptr;
}

Sieve::Verdict Sieve::judge(const Change& change) {
  if (newborn_count_ > 0 && is_part_of_object(change.table)) {
    if (Known* head = find(Table::Objects, change.key.first(1));
        head != nullptr && head->is_newborn) {
      if (!change.is_cherished) {
        return Verdict::Drop;
      }
      head->addition = 0;  // Only the birth can undo this entry's row, so it must stay.
    }
  }
  const Known* known = change.is_cherished ? nullptr : find(change.table, change.key);
  if (known == nullptr) {
    return Verdict::Keep;
  }
  if (known->exists == change.remains) {
    const bool is_handover = (change.table == Table::Objects || change.table == Table::Slots) &&
                             change.player != known->player && !known->is_newborn;
    return is_handover && known->handovers < kMostHandovers ? Verdict::Keep : Verdict::Drop;
  }
  if (change.remains || known->addition == 0) {
    return Verdict::Keep;
  }
  cancelled_ = known->addition;
  newborn_count_ -= known->is_newborn ? 1 : 0;
  rows_.erase(name_of(change.table, change.key));
  return Verdict::Cancel;
}

void Sieve::note_kept(const Change& change, bool existed, Int entry) {
  Known* known = find(change.table, change.key);
  if (known == nullptr) {
    if (is_full()) {
      return;
    }
    known = &rows_[name_];
  } else if (known->handovers < kMostHandovers && known->player != change.player) {
    ++known->handovers;
  }
  newborn_count_ -= known->is_newborn ? 1 : 0;
  *known = {.addition = existed || change.is_cherished ? 0 : entry,
            .player = change.player,
            .handovers = known->handovers,
            .exists = change.remains,
            .is_newborn = change.table == Table::Objects && !existed};
  newborn_count_ += known->is_newborn ? 1 : 0;
}

bool Sieve::is_full() const {
  return rows_.size() == kMostKnownRows;
}

void Sieve::clear() {
  if (rows_.bucket_count() > kMostIdleBuckets) {
    rows_ = decltype(rows_)();
  }
  rows_.clear();
  newborn_count_ = 0;
}

}  // namespace mood
