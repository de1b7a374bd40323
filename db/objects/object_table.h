// Owns a world's numbered objects, and finds them by number.
#pragma once

#include <memory>
#include <vector>

#include "db/diagnostics/invariant.h"
#include "db/objects/object.h"
#include "db/value/entity.h"

namespace mood {

// The table has a place for every number from #0 to max_object(). A recycled number's place is
// null.
class ObjectTable {
 public:
  // Null unless the object is valid.
  Object* find(ObjId id) const {
    const auto index = static_cast<std::size_t>(number(id));
    return index < places_.size() ? places_[index].get() : nullptr;
  }
  // Null unless the value is a valid object, numbered or anonymous.
  Object* find(const Value& value) const {
    if (value.is(Type::Obj)) [[likely]] {
      return find(value.as_obj());
    }
    return value.is(Type::Anon) ? value.as_anon().object : nullptr;
  }
  ObjId max_object() const { return ObjId{static_cast<Int>(places_.size()) - 1}; }

  // These count and visit every place, empty or not.
  std::size_t size() const { return places_.size(); }
  auto begin() const { return places_.begin(); }
  auto end() const { return places_.end(); }

  // Neither of these saves anything in the undo log, so the caller must.
  void resize(std::size_t place_count) { places_.resize(place_count); }
  std::unique_ptr<Object>& place_of(ObjId id) {
    MOOD_ASSERT(id >= kSystemObject && id <= max_object());
    return places_[static_cast<std::size_t>(number(id))];
  }

 private:
  std::vector<std::unique_ptr<Object>> places_;
};

}  // namespace mood
