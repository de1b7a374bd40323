#include "db/textdump/task_writer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>

namespace mood::textdump {
namespace {

using State = StoredTask::State;

// Fillers for the format's obsolete fields. Readers skip them, and ToastStunt writes the same ones.
constexpr Int kUnusedValue = -111;
constexpr std::array<Int, 4> kUnusedFields{-7, -8, -9, -10};
constexpr std::string_view kUnusedLines = "No\nMore\nParse\nInfos\n";

Int written_due_time(const StoredTask& task) {
  constexpr Int kNever = std::numeric_limits<Int>::max();
  if (!task.due || !(*task.due < static_cast<double>(kNever))) {
    return kNever;
  }
  return std::llround(std::max(*task.due, 0.0));
}

Int number_of(const Value& object) {
  return number(object.is(Type::Obj) ? object.as_obj() : kNothing);
}

void write_identity(ValueWriter& out, const StoredFrame& frame) {
  if (frame.continuation && returns_to_recycle(frame)) {
    out.write(std::string(kRecycleState) +
              " oid = " + std::to_string(number_of(frame.continuation->state)));
  } else {
    out.write(kUnusedValue);
  }
  out.write(frame.self);
  out.write(frame.definer);
  out.integer(frame.threaded ? 1 : 0);
  out.integers({number(frame.receiver), kUnusedFields[0], kUnusedFields[1], number(frame.player),
                kUnusedFields[2], number(frame.programmer), number_of(frame.definer),
                kUnusedFields[3], frame.debug ? 1 : 0});
  out.raw(kUnusedLines);
  out.string(frame.verb.view());
  out.string(frame.verb_names.view());
}

// Servers match variables by name, so their order is free. A waif is written in full only where it
// first appears, and the program's own variables go first so that this is under one of them, as in
// ToastStunt's dumps. Otherwise it could be under a stale value of the predefined variable `WAIF`,
// which ToastStunt would have released.
void write_variables(ValueWriter& out, const StoredFrame& frame) {
  const std::size_t count = frame.variables.size();
  out.count_of(count, "variables");
  for (std::size_t index = 0; index < count; ++index) {
    const auto& [name, value] = frame.variables[(kPredefinedVariables + index) % count];
    out.string(name.view());
    out.write(value);
  }
}

void write_continuation(ValueWriter& out, const StoredContinuation& continuation) {
  const auto& [builtin, step, state] = continuation;
  out.string(builtin);
  if (builtin == "move") {
    const List& parts = state.as_list();
    out.string("bf_move data: what = " + std::to_string(number_of(parts[0])) +
               ", where = " + std::to_string(number_of(parts[1])) +
               ", position = " + std::to_string(parts[2].is(Type::Int) ? parts[2].as_int() : 0));
  } else if (builtin != "eval") {
    out.string("bf_create data: oid = " + std::to_string(number_of(state)));
  }
}

void write_frame(ValueWriter& out, const StoredFrame& frame, const ClassicPosition& position) {
  out.string("language version " + std::to_string(position.language_version));
  out.program(frame.source.view());
  write_variables(out, frame);
  out.count_of(position.stack.size(), "rt_stack slots in use");
  for (const auto& [kind, value] : position.stack) {
    if (kind == StackSlot::Kind::Plain) {
      out.write(value);
    } else {
      out.integer(kind == StackSlot::Kind::CatchMarker ? kCatchMarkerType : kFinallyMarkerType);
      out.integer(value.as_int());
    }
  }
  write_identity(out, frame);
  out.write(Value::none());  // The scratch register.
  if (frame.continuation && !returns_to_recycle(frame)) {
    out.integers({position.pc, frame.continuation->step, position.call_pc});
    write_continuation(out, *frame.continuation);
  } else {
    out.integers({position.pc, 0, position.call_pc});
  }
}

void write_forked(ValueWriter& out, const StoredTask& task) {
  const StoredFrame& frame = task.frames.front();
  out.integers({0, frame.first_line, written_due_time(task), task.id});
  write_identity(out, frame);
  write_variables(out, frame);
  out.program(frame.source.view());
}

void write_waiting(ValueWriter& out, const ClassicTask& classic) {
  const StoredTask& task = classic.task;
  if (task.state == State::Suspended) {
    out.raw(std::to_string(written_due_time(task)) + " " + std::to_string(task.id) + " ");
    out.write(task.wake_value);
  } else {
    // If the description were empty or all spaces, ToastStunt would read the next line in its
    // place.
    const bool is_blank = task.waiting_for.find_first_not_of(" \t\r\f\v") == std::string::npos;
    out.string(std::to_string(task.id) + " " + (is_blank ? "interrupted task" : task.waiting_for));
  }
  out.write(task.local);
  const auto depth = static_cast<Int>(task.frames.size());
  out.integers({depth - 1, classic.vector, 0, std::max<Int>(task.max_depth, depth)});
  for (std::size_t index = 0; index < task.frames.size(); ++index) {
    write_frame(out, task.frames[index], classic.positions[index]);
  }
}

void write_section(ValueWriter& out, const TaskSupply& tasks, State state, std::string_view title) {
  out.count_of(static_cast<std::size_t>(std::ranges::count(tasks.states, std::optional(state))),
               title);
  for (std::size_t index = 0; index < tasks.states.size(); ++index) {
    if (tasks.states[index] != state) {
      continue;
    }
    const ClassicTask classic = tasks.task_at(index);
    if (state == State::Forked) {
      write_forked(out, classic.task);
    } else {
      write_waiting(out, classic);
    }
  }
}

}  // namespace

TaskSupply::TaskSupply(const std::vector<ClassicTask>& tasks)
    : task_at([&tasks](std::size_t index) { return tasks[index]; }) {
  states.reserve(tasks.size());
  for (const ClassicTask& classic : tasks) {
    states.emplace_back(classic.task.state);
  }
}

void write_tasks(ValueWriter& out, const TaskSupply& tasks) {
  out.count_of(0, "clocks");
  write_section(out, tasks, State::Forked, "queued tasks");
  write_section(out, tasks, State::Suspended, "suspended tasks");
  write_section(out, tasks, State::Interrupted, "interrupted tasks");
}

}  // namespace mood::textdump
