// The small integers by which MOO code names its open files and databases.
#pragma once

#include <functional>
#include <map>
#include <utility>

#include "db/value/list.h"

namespace mood {

// Maps handles to what is open. Handles count up from 1, and start again at 1 only when nothing is
// open.
template <typename Resource>
class HandleTable {
 public:
  Int size() const { return static_cast<Int>(open_.size()); }
  const auto& all() const { return open_; }

  Int add(Resource resource) {
    last_ = open_.empty() ? 1 : last_ + 1;
    open_.emplace(last_, std::move(resource));
    return last_;
  }
  // Numbers as Stunt does: from 0, with the latest handle again if that is free, and otherwise the
  // next that is. After `limit` handles it starts again at 0. One of those must be free.
  Int add_reusing(Resource resource, Int limit) {
    MOOD_ASSERT(size() < limit);
    while (open_.contains(last_)) {
      last_ = (last_ + 1) % limit;
    }
    open_.emplace(last_, std::move(resource));
    return last_;
  }
  Resource* find(Int handle) {
    const auto found = open_.find(handle);
    return found == open_.end() ? nullptr : &found->second;
  }
  void remove(Int handle) { open_.erase(handle); }

  // Lists the open handles, newest first.
  Value handles() const {
    Value list = list_with_capacity(open_.size());
    for (const auto& [handle, resource] : open_) {
      list_append(list, handle);
    }
    return list;
  }

 private:
  std::map<Int, Resource, std::greater<>> open_;
  Int last_ = 0;
};

}  // namespace mood
