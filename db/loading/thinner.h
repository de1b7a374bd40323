// Gives names to values that are known only by position: an object's dense slots, and a waif's
// values. What does not fit is noted, and never refused.
#pragma once

#include <unordered_map>
#include <vector>

#include "db/loading/dense_layout.h"
#include "db/loading/misfit.h"

namespace mood {

class Thinner {
 public:
  explicit Thinner(World& world) : world_(world), layout_(world) {}

  // Turns the dense slots into sparse ones, keeping only those that say more than inheritance
  // would. If there are too few, the rest are clear, or 0 where the object is the definer. Call it
  // only when the slots of all the object's ancestors are complete.
  void thin(Object& object, std::vector<Slot> dense);
  // `index` is a position in DenseLayout::waif_properties(). Call it after the last thin().
  void place_waif_value(Waif& waif, std::size_t index, Value value);

  std::vector<Misfit> take_misfits() { return std::move(misfits_); }

 private:
  Misfit& misfit_of(Object& object);
  void note_clashes(Object& object, const std::vector<SlotView>& views);

  World& world_;
  DenseLayout layout_;
  std::vector<Misfit> misfits_;
  std::unordered_map<const Object*, std::size_t> misfit_indexes_;
};

}  // namespace mood
