// Counts a run's ticks and watches its seconds, which are work time (vm/platform/clock.h).
#pragma once

#include <algorithm>

#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

// Reading the clock at every instruction would be slow. So ticks are dealt out in *batches*, and
// the clock is read only between batches. Work that takes long for the ticks that it costs is
// reported to the note_ functions, which end the batch sooner but charge no ticks.
class Meter {
 public:
  explicit Meter(const Clock& clock) : clock_(clock) {}

  void start(Int ticks, Microseconds time) {
    began_ = clock_.worked();
    allowed_ = time;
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
  Microseconds time_used() const { return clock_.worked() - began_; }
  Microseconds time_left() const { return allowed_ - time_used(); }
  const Clock& clock() const { return clock_; }

  // Notes work on values of this weight.
  void note_weight(std::size_t weight) { hasten(static_cast<Int>(weight / kWeightPerTick)); }
  // Notes an argument of a builtin. It counts for less, since the builtin may not read all of it.
  void note_argument(std::size_t weight) { note_weight(weight / kCallsPerBatch); }
  // Notes work of unknown cost.
  void note_call() { hasten(kBatchTicks / kCallsPerBatch); }

  // Any slow path may meet a huge value, name or inheritance tree, so only a few fit in a batch.
  void note_slow_path() { hasten(kBatchTicks / kSlowPathsPerBatch); }

  // For a run that is to be aborted. If a fast path is running, the batch goes on to its end even
  // so, and its ticks are counted as left.
  void end_batch() { hasten(std::max<Int>(batch, 0)); }

  // The ticks left in this batch. The dispatch loop keeps its own copy, and writes it back before
  // any slow path.
  Int batch = 0;

 private:
  static constexpr Int kBatchTicks = 4096;
  static constexpr Int kCallsPerBatch = 16;
  static constexpr Int kSlowPathsPerBatch = 64;
  static constexpr std::size_t kWeightPerTick = 256;

  // Shortens the batch, and leaves ticks_left() as it was.
  void hasten(Int ticks) {
    batch -= ticks;
    reserve_ += ticks;
  }

  const Clock& clock_;
  Int reserve_ = 0;  // The ticks left beyond this batch.
  Microseconds began_ = 0;
  Microseconds allowed_ = 0;
};

}  // namespace mood
