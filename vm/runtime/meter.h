// Counts a run's ticks and watches its seconds.
#pragma once

#include <algorithm>

#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

// Ticks are dealt out in batches, and the clock is read only between batches. Work that takes long
// for its ticks ends the batch early.
class Meter {
 public:
  explicit Meter(const Clock& clock) : clock_(clock) {}

  void start(Int ticks, Microseconds time) {
    deadline_ = clock_.coarse() + time;
    batch = ticks;
    reserve_ = 0;
    next_batch();
  }
  void next_batch() {
    const Int total = ticks_left();
    batch = std::min(total, kBatchTicks);
    reserve_ = total - batch;
  }

  Int ticks_left() const { return batch + reserve_; }
  Microseconds time_left() const { return deadline_ - clock_.coarse(); }

  // Notes work on values of this weight.
  void note_weight(std::size_t weight) { hasten(static_cast<Int>(weight / kWeightPerTick)); }
  // A builtin may well not read all of what it is given.
  void note_argument(std::size_t weight) { note_weight(weight / kCallsPerBatch); }
  // Notes work of unknown cost.
  void note_call() { hasten(kBatchTicks / kCallsPerBatch); }

  // Any slow path may meet a huge value, name or family, so only a few fit in a batch.
  void note_slow_path() { hasten(kBatchTicks / kSlowPathsPerBatch); }

  // The dispatch loop keeps its own copy, and writes it back before any slow path.
  Int batch = 0;

 private:
  static constexpr Int kBatchTicks = 4096;
  static constexpr Int kCallsPerBatch = 16;
  static constexpr Int kSlowPathsPerBatch = 64;
  static constexpr std::size_t kWeightPerTick = 256;

  void hasten(Int ticks) {
    batch -= ticks;
    reserve_ += ticks;
  }

  const Clock& clock_;
  Int reserve_ = 0;
  Microseconds deadline_ = 0;
};

}  // namespace mood
