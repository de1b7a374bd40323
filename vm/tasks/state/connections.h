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

// Keeps its own lines, and costs nothing until it is given to Scheduler::input_ready().
class InputSource : private HeapNode {
 public:
  virtual ~InputSource() = default;
  // Its turn: deals with one line, by starting tasks or waking one. True asks for another turn.
  virtual bool serve() = 0;

 private:
  friend class InputQueue;

  Microseconds usage_ = 0;
  Microseconds ready_since_ = 0;
};

// A connection's part of queue_info().
struct InputStatus {
  ObjId handler = kSystemObject;
  bool connected = false;
  Int total_input_length = 0;
  Int last_input_task_id = 0;
  bool input_suspended = false;
  bool hold_input = false;
  bool disable_oob = false;
  bool parsing = false;
  Int reading_task_id = 0;  // 0 if no task is reading.
};

// As it stands, it is an audience of nobody.
class Audience {
 public:
  virtual ~Audience() = default;

  // One line of a traceback, to be sent as notify() would.
  virtual void tell(ObjId /*player*/, std::string_view /*line*/) {}
  // A commit point: no rollback can take back the output so far. It comes after every run.
  virtual void keep_output() {}
  // A rollback: forget what was said since keep_output().
  virtual void drop_output() {}

  // Those who have a connection or pending input.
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
  Outcome at_timeout;
  // If set, is called when the wait has ended by a timeout, a kill or a cancellation. A kill can be
  // rolled back, so this comes only at the killer's commit point. It must not run a task.
  std::function<void()> abandoned;
};

// Names one external wait of one task. It is harmless once that wait is over.
struct WaitTicket {
  Int task = 0;
  std::uint64_t serial = 0;
};

}  // namespace mood
