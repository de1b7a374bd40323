#include "db/objects/roster.h"

#include <iterator>

#include "db/diagnostics/invariant.h"
#include "db/value/list.h"

namespace mood {

void Roster::insert(Rank rank, ObjId id) {
  MOOD_ASSERT(!entries_.contains({rank, id}));
  const auto placed = entries_.emplace_hint(entries_.end(), rank, id);
  if (list_.is(Type::List) && std::next(placed) == entries_.end()) {
    list_append(list_, id);
  } else {
    list_ = Value::none();
  }
}

void Roster::erase(Rank rank, ObjId id) {
  const Entry entry{rank, id};
  MOOD_ASSERT(entries_.contains(entry));
  // The last entry, usually the newest, is the likeliest to be erased, and needs no search.
  if (!entries_.empty() && *entries_.rbegin() == entry) {
    entries_.erase(std::prev(entries_.end()));
  } else {
    entries_.erase(entry);
  }
  list_ = Value::none();
}

const Value& Roster::list() const {
  if (!list_.is(Type::List)) {
    list_ = list_with_capacity(entries_.size());
    for (const auto& [rank, id] : entries_) {
      list_append(list_, id);
    }
  }
  MOOD_ASSERT(list_.as_list().size() == entries_.size());
  return list_;
}

}  // namespace mood
