#include "db/textdump/task_writer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

namespace mood::textdump {
namespace {

using State = StoredTask::State;

// Fillers for the format's obsolete fields. Readers skip them, and ToastStunt writes the same ones.
constexpr Int kUnusedValue = -111;
constexpr std::array<Int, 4> kUnusedFields{-7, -8, -9, -10};
constexpr std::string_view kUnusedLines = "No\nMore\nParse\nInfos\n";

Int number_of(const Value& object) {
  return number(object.is(Type::Obj) ? object.as_obj() : kNothing);
}

class TaskWriter {
 public:
  TaskWriter(ValueWriter& out, int format) : out_(out), format_(format) {}

  void write_section(const TaskSupply& tasks, State state, std::string_view title) {
    out_.count_of(static_cast<std::size_t>(std::ranges::count(tasks.states, std::optional(state))),
                  title);
    for (std::size_t index = 0; index < tasks.states.size(); ++index) {
      if (tasks.states[index] != state) {
        continue;
      }
      const ClassicTask classic = tasks.task_at(index);
      if (state == State::Forked) {
        write_forked(classic.task);
      } else {
        write_waiting(classic);
      }
    }
  }

 private:
  // The largest integer of the format's server stands for never, and for any later time.
  Int written_due_time(const StoredTask& task) const {
    const Int never = format_ > kStuntFormat ? std::numeric_limits<Int>::max()
                                             : std::numeric_limits<std::int32_t>::max();
    if (!task.due || !(*task.due < static_cast<double>(never))) {
      return never;
    }
    return std::llround(std::max(*task.due, 0.0));
  }

  void write_identity(const StoredFrame& frame) {
    if (frame.continuation && hides_continuation(frame, format_)) {
      out_.write(std::string(kRecycleState) +
                 " oid = " + std::to_string(number_of(frame.continuation->state)));
    } else {
      out_.write(kUnusedValue);
    }
    if (format_ >= kAnyThisFormat) {
      out_.write(frame.self);
    }
    if (format_ >= kAnonymousFormat) {
      out_.write(frame.definer);
    }
    if (format_ >= kThreadsFormat) {
      out_.integer(frame.threaded ? 1 : 0);
    }
    const Int receiver = format_ >= kAnyThisFormat ? number(frame.receiver) : number_of(frame.self);
    out_.integers({receiver, kUnusedFields[0], kUnusedFields[1], number(frame.player),
                   kUnusedFields[2], number(frame.programmer), number_of(frame.definer),
                   kUnusedFields[3], frame.debug ? 1 : 0});
    out_.raw(kUnusedLines);
    out_.string(frame.verb.view());
    out_.string(frame.verb_names.view());
  }

  // Servers match variables by name, so their order is free. A waif is written in full only where
  // it first appears, and the program's own variables go first so that this is under one of them,
  // as in ToastStunt's dumps. Otherwise it could be under a stale value of the predefined variable
  // `WAIF`, which ToastStunt would have released.
  void write_variables(const StoredFrame& frame) {
    const std::size_t count = frame.variables.size();
    const std::size_t first = format_ >= kWaifsFormat ? predefined_variables_in(format_) : 0;
    out_.count_of(count, "variables");
    for (std::size_t index = 0; index < count; ++index) {
      const auto& [name, value] = frame.variables[(first + index) % count];
      out_.string(name.view());
      out_.write(value);
    }
  }

  void write_continuation(const StoredContinuation& continuation) {
    const auto& [builtin, step, state] = continuation;
    out_.string(builtin);
    if (builtin == "move") {
      const List& parts = state.as_list();
      std::string line = "bf_move data: what = " + std::to_string(number_of(parts[0])) +
                         ", where = " + std::to_string(number_of(parts[1]));
      if (format_ > kStuntFormat) {
        line += ", position = " + std::to_string(parts[2].is(Type::Int) ? parts[2].as_int() : 0);
      }
      out_.string(line);
    } else if (builtin == "recycle") {
      out_.string(std::string(kRecycleState) + " oid = " + std::to_string(number_of(state)) +
                  ", cont = 0");
    } else if (builtin != "eval") {
      out_.string("bf_create data: oid = " + std::to_string(number_of(state)));
    }
  }

  void write_frame(const StoredFrame& frame, const ClassicPosition& position) {
    out_.string("language version " + std::to_string(position.language_version));
    out_.program(frame.source.view());
    write_variables(frame);
    out_.count_of(position.stack.size(), "rt_stack slots in use");
    for (const auto& [kind, value] : position.stack) {
      if (kind == StackSlot::Kind::Plain) {
        out_.write(value);
      } else {
        out_.integer(kind == StackSlot::Kind::CatchMarker ? kCatchMarkerType : kFinallyMarkerType);
        out_.integer(value.as_int());
      }
    }
    write_identity(frame);
    out_.write(Value::none());  // The scratch register.
    if (frame.continuation && !hides_continuation(frame, format_)) {
      out_.integers({position.pc, frame.continuation->step, position.call_pc});
      write_continuation(*frame.continuation);
    } else {
      out_.integers({position.pc, 0, position.call_pc});
    }
  }

  void write_forked(const StoredTask& task) {
    const StoredFrame& frame = task.frames.front();
    out_.integers({0, frame.first_line, written_due_time(task), task.id});
    write_identity(frame);
    write_variables(frame);
    out_.program(frame.source.view());
  }

  void write_waiting(const ClassicTask& classic) {
    const StoredTask& task = classic.task;
    if (task.state == State::Suspended) {
      out_.raw(std::to_string(written_due_time(task)) + " " + std::to_string(task.id) + " ");
      out_.write(task.wake_value);
    } else {
      // If the description were empty or all spaces, ToastStunt would read the next line in its
      // place.
      const bool is_blank = task.waiting_for.find_first_not_of(" \t\r\f\v") == std::string::npos;
      out_.string(std::to_string(task.id) + " " +
                  (is_blank ? "interrupted task" : task.waiting_for));
    }
    if (format_ >= kTaskLocalFormat) {
      out_.write(task.local);
    }
    const auto depth = static_cast<Int>(task.frames.size());
    out_.integers({depth - 1, classic.vector, 0, std::max<Int>(task.max_depth, depth)});
    for (std::size_t index = 0; index < task.frames.size(); ++index) {
      write_frame(task.frames[index], classic.positions[index]);
    }
  }

  ValueWriter& out_;
  int format_;
};

}  // namespace

TaskSupply::TaskSupply(const std::vector<ClassicTask>& tasks)
    : task_at([&tasks](std::size_t index) { return tasks[index]; }) {
  states.reserve(tasks.size());
  for (const ClassicTask& classic : tasks) {
    states.emplace_back(classic.task.state);
  }
}

void write_tasks(ValueWriter& out, const TaskSupply& tasks, int format) {
  TaskWriter writer(out, format);
  out.count_of(0, "clocks");
  writer.write_section(tasks, State::Forked, "queued tasks");
  writer.write_section(tasks, State::Suspended, "suspended tasks");
  if (format >= kInterruptsFormat) {
    writer.write_section(tasks, State::Interrupted, "interrupted tasks");
  }
}

}  // namespace mood::textdump
