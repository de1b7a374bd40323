#include "server/history/restoring/fate.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "db/store/history/past.h"
#include "db/store/reading/row_decoding.h"
#include "db/store/rows/columns.h"

namespace mood {

namespace {

constexpr Int kMostHeads = 20'000;
constexpr std::size_t kMostUpheavals = 4;
// How many entries on either side of an upheaval are searched, and how many finds are kept.
constexpr Int kNearbyEntries = 20'000;
constexpr std::size_t kMostRelatives = 1'000;

// The entries of an object's head since the moment, the oldest first.
std::vector<Entry> heads_since(const Past& past, ObjId id, const Moment& moment) {
  Statement query(past.database(),
                  kSelectEntries + ("WHERE" + std::string(kIndexedKinds)) +
                      "AND kind = ? AND key = ? AND subkey ISNULL AND id >= ? ORDER BY id LIMIT ?");
  query.with(static_cast<Int>(Table::Objects), id, moment.first_entry, kMostHeads);
  std::vector<Entry> entries;
  while (query.step()) {
    entries.push_back(read_entry(past.database(), query));
  }
  return entries;
}

bool differ_in(std::size_t column, const OwnedRow& left, const OwnedRow& right) {
  return left[column].integer != right[column].integer || left[column].bytes != right[column].bytes;
}

bool is_made_over(const OwnedRow& before, const OwnedRow& after) {
  return differ_in(kHeadName, before, after) && differ_in(kHeadOwner, before, after) &&
         differ_in(kHeadParents, before, after);
}

// Creating an object, or changing its parents, gives it a rank among children that is higher than
// any other. Only a restore gives it an old one. So a head with the rank and the name that an
// earlier head had belongs to the same object.
std::pair<Int, std::string_view> identity_in(const OwnedRow& head) {
  return {head[kHeadChildRank].integer, head[kHeadName].bytes};
}

// Whether the object that has the number at present began as a restore of the one that was
// recycled, or has had that restored over it.
bool has_come_back(const OwnedRow& then, const std::vector<Entry>& entries, const OwnedRow& now) {
  std::set identities{identity_in(then)};
  for (auto entry = entries.begin(); entry != entries.end() && entry->existed(); ++entry) {
    identities.insert(identity_in(entry->old));
  }
  for (auto entry = entries.rbegin(); entry != entries.rend() && entry->existed(); ++entry) {
    if (entry->remains && !differ_in(kHeadChildRank, entry->old, now) &&
        identities.contains(identity_in(entry->old))) {
      return true;
    }
  }
  const auto birth = std::find_if(entries.rbegin(), entries.rend(),
                                  [](const Entry& entry) { return entry.is_birth(); });
  const bool has_changed = birth != entries.rend() && birth != entries.rbegin();
  const OwnedRow& first = has_changed ? birth.base()->old : now;
  return identities.contains(identity_in(now)) ||
         (identities.contains(identity_in(first)) && !is_made_over(first, now));
}

bool has_parent(const OwnedRow& head, ObjId parent) {
  const Value parents = parents_in_column(head[kHeadParents]);
  return std::ranges::count(parents_in(parents), parent, &Value::as_obj) > 0;
}

// The ids of the first few entries in which the object was recycled or given other parents.
std::vector<Int> upheavals_of(const Past& past, ObjId id, const Moment& moment) {
  const std::vector<Entry> entries = heads_since(past, id, moment);
  const std::vector<PastRow> now = past.rows_at(Table::Objects, number(id), past.present());
  const OwnedRow last = now.empty() ? OwnedRow() : now[0].row;
  std::vector<Int> ids;
  for (std::size_t index = 0; index < entries.size() && ids.size() < kMostUpheavals; ++index) {
    const OwnedRow& after = index + 1 < entries.size() ? entries[index + 1].old : last;
    if (entries[index].existed() &&
        (after.empty() || differ_in(kHeadParents, entries[index].old, after))) {
      ids.push_back(entries[index].id);
    }
  }
  return ids;
}

}  // namespace

Fate fate_since(const Past& past, ObjId id, const Moment& moment) {
  const std::vector<PastRow> before = id >= kSystemObject
                                          ? past.rows_at(Table::Objects, number(id), moment)
                                          : std::vector<PastRow>();
  if (before.empty()) {
    return Fate::Absent;
  }
  const std::vector<PastRow> after = past.rows_at(Table::Objects, number(id), past.present());
  if (after.empty()) {
    return Fate::Recycled;
  }
  const OwnedRow& then = before[0].row;
  const OwnedRow& now = after[0].row;
  if (past.has_gone_since(Table::Objects, number(id), moment)) {
    return has_come_back(then, heads_since(past, id, moment), now) ? Fate::Same : Fate::Replaced;
  }
  if (!differ_in(kHeadChildRank, then, now)) {
    return Fate::Same;
  }
  const auto lies_between = [&](const Entry& entry) {
    return entry.existed() && differ_in(kHeadChildRank, entry.old, then) &&
           is_made_over(then, entry.old) && is_made_over(entry.old, now);
  };
  if (std::ranges::any_of(heads_since(past, id, moment), lies_between)) {
    return Fate::Reissued;
  }
  return is_made_over(then, now) ? Fate::Stripped : Fate::Same;
}

Relatives relatives_parted_from(const Past& past, ObjId id, const Moment& moment) {
  Relatives found;
  std::set<Int> keys;
  // The plus sign keeps SQLite from using an index in place of the range of ids.
  Statement nearby(past.database(), kSelectEntries + std::string("WHERE id BETWEEN ? AND ? AND "
                                                                 "+kind = ? AND old NOT NULL"));
  for (const Int upheaval : upheavals_of(past, id, moment)) {
    nearby.with(std::max(moment.first_entry, upheaval - kNearbyEntries), upheaval + kNearbyEntries,
                static_cast<Int>(Table::Objects));
    while (keys.size() < kMostRelatives && nearby.step()) {
      const OwnedRow head = read_entry(past.database(), nearby).old;
      if (head[0].integer >= 0 && (head[kHeadLocation].object() == id || has_parent(head, id))) {
        keys.insert(head[0].integer);
      }
    }
  }
  found.may_be_more = keys.size() == kMostRelatives;
  for (const Int key : keys) {
    for (const PastRow& head : past.rows_at(Table::Objects, key, moment)) {
      if (has_parent(head.row, id)) {
        found.children.push_back(ObjId{key});
      }
      if (head.row[kHeadLocation].object() == id) {
        found.contents.push_back(ObjId{key});
      }
    }
  }
  return found;
}

}  // namespace mood
