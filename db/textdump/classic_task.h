// A task as a textdump has it, with program counters and raw stacks. See vm/classic/ for the
// mapping to resume points.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "db/loading/stored_task.h"
#include "db/textdump/format.h"

namespace mood::textdump {

struct StackSlot {
  enum class Kind : std::uint8_t {
    Plain,
    CatchMarker,    // `value` counts the handlers below it.
    FinallyMarker,  // `value` is the block's program counter.
  };

  Kind kind = Kind::Plain;
  Value value;
};

// Where one frame of a suspended task is.
struct ClassicPosition {
  int language_version = kCurrentFormat;
  std::uint32_t pc = 0;       // After the waiting call.
  std::uint32_t call_pc = 0;  // At it.
  std::vector<StackSlot> stack;
};

// ToastStunt crashes on loading a frame that returns to recycle(). So our dumps give that state in
// the frame's placeholder, which every other server skips.
constexpr std::string_view kRecycleState = "bf_recycle data:";
constexpr int kRecycleStep = 2;

inline bool returns_to_recycle(const StoredFrame& frame) {
  return frame.continuation && frame.continuation->builtin == "recycle";
}

constexpr int kMainVector = -1;

struct ClassicTask {
  // Its frames have no resume point, fork or operands, and their variables are in the order of the
  // classic compiler's slots. A forked task's source is the fork's body alone.
  StoredTask task;
  std::vector<ClassicPosition> positions;  // One a frame; none for a forked task.
  int vector = kMainVector;                // The fork vector that the first frame runs.
  std::size_t line = 0;                    // Where it began in the dump.
};

}  // namespace mood::textdump
