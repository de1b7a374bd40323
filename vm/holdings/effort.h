// Counts a survey's work, so that a step can stop once it has done enough.
#pragma once

#include <cstddef>

namespace mood::holdings {

// One unit is about what it costs to look at one value.
class Effort {
 public:
  // Begins a step that may spend this many units.
  void allow(std::size_t units) { limit_ = spent_ + units; }
  void spend(std::size_t units) { spent_ += units; }
  bool is_used_up() const { return spent_ >= limit_; }
  // In all the steps so far.
  std::size_t spent() const { return spent_; }

 private:
  std::size_t spent_ = 0;
  std::size_t limit_ = 0;
};

}  // namespace mood::holdings
