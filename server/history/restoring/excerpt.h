// All the rows that are needed to read or restore one subject, taken from the past.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "db/store/history/past.h"
#include "db/value/text.h"
#include "server/history/restoring/fate.h"
#include "server/history/restoring/request.h"

namespace mood {

struct PastSlot : PastRow {
  std::vector<std::uint64_t> entities;  // The ids of those that its value holds.
};

// An object's rows. A waif has only a head, which is its row of `waifs`, and slots.
struct PastObject {
  PastRow head;
  std::vector<PastRow> definitions;
  std::vector<PastSlot> slots;
  std::vector<PastRow> verbs;
  std::vector<ObjId> ancestors;  // In the order of lookup.
};

struct PastEntity {
  Type type = Type::Waif;
  bool lives = false;
  std::optional<PastObject> rows;  // Only if it has died, and may be made again.
};

// It holds no Value, so it may be given to another thread.
struct Excerpt {
  // It is Fate::Absent for an object that the rows do not name.
  Fate fate_of(ObjId id) const;

  Milliseconds time = 0;
  std::optional<PastObject> object;  // Nothing if there was none.
  // These have no verbs, and the nodes only of a value that is to be shown.
  std::map<ObjId, PastObject> ancestors;
  std::map<std::uint64_t, PastEntity> entities;
  std::unordered_map<Int, OwnedRow> nodes;
  std::map<ObjId, Fate> fates;
  Relatives relatives;
  bool was_ever_recycled = false;  // Some object with its number has been, since the moment.
  // The `child_rank` of what had its number when the excerpt was taken, if anything did.
  std::optional<Int> present_rank;
};

struct ExcerptLimits {
  Text text;
  bool is_for_restoring = true;  // If not, the rows of dead entities are left out.
  std::size_t most_bytes = SIZE_MAX;
  std::function<bool()> is_memory_full;  // May be empty.
};

// Throws TimeError, StoreError, or RestoreRefusal if the rows would pass the limits.
Excerpt read_excerpt(const Past& past, const RestoreRequest& request, const ExcerptLimits& limits);

}  // namespace mood
