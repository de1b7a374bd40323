#include "server/history/listing/trail.h"

#include <algorithm>
#include <set>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/store/rows/columns.h"
#include "db/store/sql/id_list.h"

namespace mood::listing {

namespace {

constexpr Int kWorkOfSeek = 8;
// Counting bytes as work also bounds the memory that a listing can hold.
constexpr Int kBytesPerWork = 32;
constexpr std::size_t kMostLivesKept = 100'000;

}  // namespace

Place place_of(const Entry& entry) {
  return {entry.table, entry.key[0].integer,
          entry.key.columns().size() > kSubkey ? entry.key[kSubkey] : Column()};
}

std::string by_index() {
  return std::string("INDEXED BY history_by_row WHERE") + kIndexedKinds +
         "AND kind = ?1 AND key = ?2 ";
}

Trail::Trail(const Past& past, Int most_work)
    : database_(past.database()),
      work_left_(most_work),
      at_or_before_(database_,
                    std::string(kSelectEntries) + "WHERE id <= ? ORDER BY id DESC LIMIT 1"),
      next_(database_,
            kSelectEntries + by_index() + "AND subkey IS ?3 AND id > ?4 ORDER BY id LIMIT 1"),
      previous_(database_, "SELECT id FROM history " + by_index() +
                               "AND subkey IS ?3 AND id < ?4 ORDER BY id DESC LIMIT 1"),
      moment_(database_,
              "SELECT (SELECT max(first) FROM moments WHERE first <= ?1), "
              "coalesce((SELECT min(first) FROM moments WHERE first > ?1), ?2)"),
      heads_(database_, kSelectEntries + by_index() + "AND subkey IS ?3 ORDER BY id") {}

void Trail::spend(Int work) {
  work_left_ -= work;
  if (work_left_ < 0) {
    throw WorkSpent();
  }
}

bool Trail::seek(Statement& query) {
  spend(kWorkOfSeek);
  return query.step();
}

std::optional<Entry> Trail::found_by(Statement& query) {
  if (!seek(query)) {
    return std::nullopt;
  }
  Entry found = read_entry(database_, query);
  spend(std::ssize(found.old.bytes()) / kBytesPerWork);
  return found;
}

Entry Trail::entry(Int id) {
  std::optional<Entry> found = found_by(at_or_before_.with(id));
  MOOD_ASSERT(found && found->id == id);
  return std::move(found).value_or(Entry());
}

std::optional<Entry> Trail::entry_before(Int id) {
  return found_by(at_or_before_.with(id - 1));
}

std::optional<Entry> Trail::next(const Place& place, Int id) {
  return found_by(next_.with(static_cast<Int>(place.table), place.key, place.subkey, id));
}

Int Trail::previous_id(const Place& place, Int id) {
  previous_.with(static_cast<Int>(place.table), place.key, place.subkey, id);
  return seek(previous_) ? previous_.integer(0) : 0;
}

OwnedRow Trail::present_row(const Place& place) {
  const Layout& layout = layout_of(place.table);
  std::optional<Statement>& query = present_.at(static_cast<std::size_t>(place.table));
  if (!query) {
    query.emplace(database_, "SELECT " + layout.columns + ", checksum" +
                                 layout.from_where(layout.key_columns));
  }
  const std::array<Column, 2> key{place.key, place.subkey};
  if (!seek(query->with_all(std::span(key).first(layout.key_columns)))) {
    return {};
  }
  OwnedRow row = row_of(*query);
  spend(std::ssize(row.bytes()) / kBytesPerWork);
  return row;
}

Side Trail::row_after(const Place& place, Int id) {
  const std::optional<Entry> later = next(place, id);
  return later ? side_before(*later) : Side{present_row(place)};
}

// A recycling gives an entry to each row that the object has, so a row with none before that did
// not exist.
Side Trail::row_in_same_life(const Place& place, Int id) {
  const std::optional<Entry> later = next(place, id);
  Side side = later ? side_before(*later) : Side{present_row(place)};
  if (side.is_absent() || id == kPresent) {
    return side;
  }
  const std::vector<Int>& ends = lives_of(place.key).ends;
  const auto end = std::ranges::upper_bound(ends, id);
  return end == ends.end() || (later && later->id <= *end) ? side : Side();
}

bool Trail::is_part_of_recycling(const Entry& entry) {
  if (entry.remains) {
    return false;
  }
  const std::optional<Entry> head = next({head_table(entry.table), entry.key[0].integer}, entry.id);
  return head && !head->remains && head->time == entry.time;
}

Trail::Span Trail::moment_of(Int id) {
  seek(moment_.with(id, kPresent));
  const Int first = moment_.integer(0);
  return {first, first != 0 ? moment_.integer(1) : 0};
}

// Only a head's first change in a moment is sure to have an entry, and other rows of the object may
// have been changed before it or after it. It has more entries if several players changed it.
Trail::Heads Trail::heads_around(Int key, Int id) {
  Heads heads{moment_of(id)};
  if (heads.moment.end == 0) {
    return heads;
  }
  const Place place{Table::Objects, key};
  std::optional<Entry> later = next(place, id);
  const auto head_before_later = [&] {
    return later ? side_before(*later) : Side{present_row(place)};
  };
  heads.first = heads.last = head_before_later();
  while (later && later->remains && later->id < heads.moment.end) {
    later = next(place, later->id);
    heads.last = head_before_later();
  }
  for (Int earlier = previous_id(place, id); earlier >= heads.moment.first;
       earlier = previous_id(place, earlier)) {
    const Entry change = entry(earlier);
    if (!change.existed()) {
      break;
    }
    heads.first = side_before(change);
  }
  return heads;
}

const Trail::Lives& Trail::lives_of(Int key) {
  if (const auto found = lives_.find(key); found != lives_.end()) {
    return found->second;
  }
  Lives lives;
  const auto note_owner = [&lives](const OwnedRow& head) {
    if (!head.empty() &&
        (lives.owners.empty() || lives.owners.back() != head[kHeadOwner].object())) {
      lives.owners.push_back(head[kHeadOwner].object());
    }
  };
  heads_.with(static_cast<Int>(Table::Objects), key, Column());
  while (const std::optional<Entry> head = found_by(heads_)) {
    note_owner(head->old);
    lives.latest_birth = head->is_birth() ? head->id : lives.latest_birth;
    if (!head->remains) {
      lives.ends.push_back(head->id);
    }
  }
  note_owner(present_row({Table::Objects, key}));
  if (lives_.size() == kMostLivesKept) {
    lives_.clear();
  }
  return lives_[key] = std::move(lives);
}

std::vector<Int> Trail::ancestors(const OwnedRow& head, Int id) {
  std::vector<Int> found;
  std::set<Int> seen;
  const auto add_parents = [&](const OwnedRow& child) {
    for (const Int parent : parents_of(child)) {
      spend(1);
      if (seen.insert(parent).second) {
        found.push_back(parent);
      }
    }
  };
  add_parents(head);
  std::size_t done = 0;
  while (done < found.size()) {
    // A head that has been forgotten still has its parents.
    const Place place{Table::Objects, found[done++]};
    const std::optional<Entry> later = next(place, id);
    add_parents(later ? later->old : present_row(place));
  }
  return found;
}

std::vector<Int> parents_of(const OwnedRow& head) {
  if (head.empty()) {
    return {};
  }
  const Column& parents = head[kHeadParents];
  if (parents.storage != Storage::Integer) {
    return parse_id_list(parents.bytes);
  }
  return parents.object() == kNothing ? std::vector<Int>() : std::vector{parents.integer};
}

}  // namespace mood::listing
