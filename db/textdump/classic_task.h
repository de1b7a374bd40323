// A task as a textdump has it, with program counters and raw stacks. See vm/classic/ for the
// mapping to resume points.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "db/loading/stored_task.h"
#include "db/textdump/format.h"

namespace mood::textdump {

// One entry of a classic frame's operand stack: a MOO value, or a marker for code that catches
// errors or has a `finally` block.
struct StackSlot {
  enum class Kind : std::uint8_t {
    Plain,
    CatchMarker,    // `value` counts the handlers below it.
    FinallyMarker,  // `value` is the program counter of the `finally` block.
  };

  Kind kind = Kind::Plain;
  Value value;
};

// How far one frame of a suspended or interrupted task has got in its classic bytecode.
struct ClassicPosition {
  int language_version = kCurrentFormat;
  std::uint32_t pc = 0;       // The program counter just after the call that is waiting.
  std::uint32_t call_pc = 0;  // The program counter of that call itself.
  std::vector<StackSlot> stack;
};

// Stunt and ToastStunt crash on loading a frame that returns to recycle(). So in their formats mood
// puts recycle()'s state in the frame's *placeholder*, an unused value that every other server
// skips, as a string that starts with this text.
constexpr std::string_view kRecycleState = "bf_recycle data:";
constexpr int kRecycleStep = 2;

inline bool returns_to_recycle(const StoredFrame& frame) {
  return frame.continuation && frame.continuation->builtin == "recycle";
}

// Whether a dump of this format has the frame's continuation in its placeholder.
inline bool hides_continuation(const StoredFrame& frame, int format) {
  return format >= kAnonymousFormat && returns_to_recycle(frame);
}

constexpr int kMainVector = -1;

struct ClassicTask {
  // Its frames have no resume point, fork or operands, and their variables are in the order in
  // which the classic compiler numbers them. A forked task's source is the fork's body alone.
  StoredTask task;
  std::vector<ClassicPosition> positions;  // One for each frame; none for a forked task.
  int vector = kMainVector;                // The fork vector that the first frame runs.
  std::size_t line = 0;                    // The line of the dump on which it starts.
};

}  // namespace mood::textdump
