// The rows of the store that are out of date. Their new contents are in the world.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

#include "db/journal/authors.h"
#include "db/objects/object.h"

namespace mood {

// An object's *key* identifies it in the store. That is its number or, for an anonymous object, its
// entity id negated.
constexpr Int anonymous_key(std::uint64_t id) {
  return static_cast<Int>(0 - id);
}
Int key_of(const Object& object);

// One row of an object, or all of them. If the world lacks what is named, it has been removed.
struct DirtyRow {
  enum class Kind : std::uint8_t {
    Vacated,     // The object that had this key was recycled or renumbered. All its rows must go.
    Whole,       // An object was created with this key, or was given it.
    Head,        // See ObjectHead.
    Definition,  // `index` is its place in definitions_of().
    Verb,        // `index` is its place in verbs_of().
    Slot,        // `index` is its symbol.
  };

  // Two are equal if they name the same row, whoever changed it.
  auto place() const { return std::tuple(key, kind, index); }
  auto operator<=>(const DirtyRow& other) const { return place() <=> other.place(); }
  bool operator==(const DirtyRow& other) const { return place() == other.place(); }

  Int key = 0;
  Kind kind = Kind::Whole;
  AuthorId author = 0;
  std::uint32_t index = 0;
};

// All that has been committed since the store last looked. One transaction can change a row of
// every object, so the rows are kept in a plain list, at 16 bytes each.
class Changes {
 public:
  bool empty() const { return rows_.empty() && waifs.empty() && !max_object; }
  // It may count a row twice.
  std::size_t size() const { return rows_.size() + waifs.size(); }

  void add(DirtyRow row);
  // In order, each once, with one of the authors who changed it.
  const std::vector<DirtyRow>& rows();

  // By entity id; see find_waif(). One that was both created and freed is not listed.
  std::map<std::uint64_t, AuthorId> waifs;
  bool max_object = false;  // max_object() changed.
  // Whether an object was recycled or given other parents, or its verbs or property definitions
  // changed. Those are the changes that people most often wish to undo.
  bool is_notable = false;
  std::vector<Author> authors;

 private:
  std::vector<DirtyRow> rows_;
  std::size_t sorted_ = 0;  // The first this many rows are in order, with none repeated.
};

}  // namespace mood
