// What the scheduler needs from whoever holds the players' connections.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/value.h"
#include "vm/platform/clock.h"
#include "vm/runtime/outcome.h"
#include "vm/tasks/state/heap.h"

namespace mood {

// A source of typed lines, such as a connection. It buffers its own lines, and costs the scheduler
// nothing until it is given to Scheduler::input_ready().
class InputSource : private HeapNode {
 public:
  virtual ~InputSource() = default;
  // Takes the source's turn: deals with one line, by starting tasks or waking one. Returns true to
  // ask for another turn.
  virtual bool serve() = 0;

 private:
  friend class InputQueue;

  Microseconds usage_ = 0;  // See FairShare.
  bool is_heavy_ = false;   // Its latest turn took long.
  Microseconds ready_since_ = 0;
};

// The part of queue_info()'s answer that describes a connection.
struct InputStatus {
  ObjId handler = kSystemObject;
  bool connected = false;
  Int total_input_length = 0;  // In bytes.
  Int last_input_task_id = 0;
  bool input_suspended = false;
  bool hold_input = false;
  bool disable_oob = false;
  bool parsing = false;     // The reading task is in read_http().
  Int reading_task_id = 0;  // 0 if no task is reading.
};

// The players' connections, as the scheduler sees them. This base class does nothing, and serves
// when there are no connections.
class Audience {
 public:
  virtual ~Audience() = default;

  // Sends the player one line of a traceback, as notify() would.
  virtual void tell(ObjId /*player*/, std::string_view /*line*/) {}
  // Called at each commit point, and so after every run: no rollback can take back the output so
  // far.
  virtual void keep_output() {}
  // Called at a rollback: discards the output since the last keep_output().
  virtual void drop_output() {}

  // The players who have a connection or pending input.
  virtual std::vector<ObjId> input_owners() const { return {}; }
  virtual std::optional<InputStatus> input_status(ObjId /*player*/) const { return std::nullopt; }
};

// A wait for something outside the world. After a restart, it raises E_INTRPT.
struct ExternalWait {
  // What queued_tasks() shows in place of a time. By default, the builtin's name.
  std::string description;
  // For read() and read_http(): the task is listed as this player's, and counts toward no limit.
  std::optional<ObjId> reading_from;
  std::optional<double> timeout_seconds;
  Outcome at_timeout;  // What the waiting builtin returns or raises if the timeout passes.
  // If set, this is called when the wait has ended by a timeout, a kill or a cancellation. A kill
  // can be rolled back, so the call comes only at the killer's commit point. It must not run a
  // task.
  std::function<void()> abandoned;
};

// Names one external wait of one task. Using a ticket after its wait is over does nothing.
struct WaitTicket {
  Int task = 0;
  std::uint64_t serial = 0;  // The task's `order`, which is different for each wait.
};

}  // namespace mood
