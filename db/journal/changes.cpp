#include "db/journal/changes.h"

#include <algorithm>
#include <utility>

#include "db/value/entity.h"

namespace mood {

Int key_of(const Object& object) {
  return object.anon != nullptr ? anonymous_key(object.anon->id) : number(object.id);
}

// Repeats are removed each time that the list has doubled, which costs O(log n) for each row.
void Changes::add(DirtyRow row) {
  if (std::binary_search(rows_.begin(), rows_.begin() + static_cast<Int>(sorted_), row)) {
    return;
  }
  rows_.push_back(row);
  if (rows_.size() > 2 * sorted_) {
    rows();
  }
}

const std::vector<DirtyRow>& Changes::rows() {
  if (!std::ranges::is_sorted(rows_)) {
    std::ranges::sort(rows_, {}, [](const DirtyRow& row) { return std::pair(row, row.author); });
  }
  rows_.erase(std::unique(rows_.begin(), rows_.end()), rows_.end());
  sorted_ = rows_.size();
  return rows_;
}

}  // namespace mood
