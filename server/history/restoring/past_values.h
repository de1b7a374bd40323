// Turns an excerpt's rows into values of the living world.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "db/store/reading/cell_reader.h"
#include "server/history/restoring/scene.h"

namespace mood {

// An entity that still lives is referred to as it is. One that has died is made again, if the
// excerpt has its rows, and is otherwise invalid. It is made empty and filled later, so cycles need
// no care and nothing recurses.
class PastValues {
 public:
  struct Unfilled {
    Value entity;
    const PastObject* rows = nullptr;
  };

  explicit PastValues(const RestoreScene& scene);
  PastValues(const PastValues&) = delete;
  PastValues& operator=(const PastValues&) = delete;

  ObjectHead head(const PastObject& object);
  Verb verb(const PastRow& row);
  Value name(const Column& text) { return decoder_.string(text.bytes); }

  // Whether the asker could have made every dead entity that the value needs. Ask before value().
  bool may_revive_all_in(const PastSlot& slot);
  Value value(const PastSlot& slot);

  std::optional<Unfilled> take_unfilled();
  void fill_waif(Waif& waif, const PastObject& rows);
  std::size_t revived_count() const { return revived_count_; }

 private:
  Value entity(Type type, std::uint64_t id);
  Value living_entity(Type type, std::uint64_t id) const;
  // Each gives Type::None if what the entity inherited from is gone.
  Value empty_waif(const PastObject& rows) const;
  Value empty_anonymous(const PastObject& rows) const;
  bool may_revive(Type type, const PastObject& rows) const;

  const RestoreScene& scene_;
  ValueDecoder decoder_;
  CellReader cells_;
  std::map<std::uint64_t, Value> entities_;  // By the ids that they had.
  std::set<std::uint64_t> approved_;
  std::vector<Unfilled> unfilled_;
  std::size_t revived_count_ = 0;
};

// The object's parents as they were, each replaced by its successor.
Value successors_of_parents(const RestoreScene& scene, const PastObject& object);

}  // namespace mood
