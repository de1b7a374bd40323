#include "db/tree/tasks_file.h"

#include <array>
#include <unordered_set>
#include <utility>

#include "db/files/file_error.h"
#include "db/tree/literal.h"
#include "db/tree/notation.h"
#include "db/value/print.h"

namespace mood::tree {
namespace {

// In the order of StoredTask::State and of ResumePoint::Kind.
constexpr std::array<std::string_view, 3> kStateNames{"forked", "suspended", "interrupted"};
constexpr std::array<std::string_view, 4> kResumeNames{"start", "call", "index", "index_store"};

// This and visit_frame_fields() call `visit` with each field that is written as one keyword and one
// value. Reading and writing both use them, so that the two agree.
template <typename Task, typename Visit>
void visit_task_fields(Task& task, Visit visit) {
  visit("due", task.due);
  visit("sequence", task.sequence);
  visit("wake_value", task.wake_value);
  visit("waiting_for", task.waiting_for);
  visit("local", task.local);
  visit("max_depth", task.max_depth);
  visit("details", task.details);
  visit("notes", task.notes);
}

template <typename Frame, typename Visit>
void visit_frame_fields(Frame& frame, Visit visit) {
  visit("this", frame.self);
  visit("definer", frame.definer);
  visit("verb", frame.verb);
  visit("verb_names", frame.verb_names);
  visit("receiver", frame.receiver);
  visit("player", frame.player);
  visit("programmer", frame.programmer);
  visit("debug", frame.debug);
  visit("threaded", frame.threaded);
  visit("source", frame.source);
  visit("first_line", frame.first_line);
  visit("fork", frame.fork);
}

struct FieldWriter {
  template <typename T>
  void operator()(std::string_view keyword, const T& field) const {
    out += kIndent;
    append_statement(out, keyword, Value(field));
  }
  template <typename T>
  void operator()(std::string_view keyword, const std::optional<T>& field) const {
    if (field) {
      (*this)(keyword, *field);
    }
  }

  std::string& out;
};

void write_frame(std::string& out, const StoredFrame& frame) {
  out += "frame " + std::string(kResumeNames.at(static_cast<std::size_t>(frame.resume.kind))) +
         " " + std::to_string(frame.resume.ordinal) + "\n";
  const FieldWriter write{out};
  visit_frame_fields(frame, write);
  if (frame.continuation) {
    const auto& [builtin, step, state] = *frame.continuation;
    write("continuation " + builtin + " " + std::to_string(step), state);
  }
  for (const auto& [name, value] : frame.variables) {
    std::string keyword = "variable ";
    append_name(keyword, name.view());
    write(keyword + " =", value);
  }
  for (const Value& operand : frame.operands) {
    write("operand", operand);
  }
}

void read_into(Scanner& scanner, Value& field) {
  field = scanner.value();
}

void read_into(Scanner& scanner, ObjId& field) {
  field = scanner.object();
}

void read_into(Scanner& scanner, double& field) {
  field = scanner.value_of(Type::Float).as_float();
}

void read_into(Scanner& scanner, std::string& field) {
  field = scanner.value_of(Type::Str).view();
}

template <std::integral T>
void read_into(Scanner& scanner, T& field) {
  const Int integer = scanner.integer();
  field = static_cast<T>(integer);
  if (static_cast<Int>(field) != integer) {
    scanner.fail(std::to_string(integer) + " is out of range");
  }
}

template <typename T>
void read_into(Scanner& scanner, std::optional<T>& field) {
  read_into(scanner, field.emplace());
}

template <typename Enum>
Enum read_choice(Scanner& scanner, std::span<const std::string_view> names) {
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (scanner.accept(names[index])) {
      return static_cast<Enum>(index);
    }
  }
  scanner.fail_expecting("a word such as `" + std::string(names.front()) + "'");
}

// Reads fields for as long as the next statement is one of those that `visit_all` offers.
template <typename VisitAll>
void read_fields(Scanner& scanner, VisitAll visit_all) {
  for (bool found = true; found;) {
    found = false;
    visit_all([&](std::string_view keyword, auto& field) {
      if (scanner.next_statement() && scanner.accept(keyword)) {
        read_into(scanner, field);
        scanner.end_statement();
        found = true;
      }
    });
  }
}

StoredFrame read_frame(Scanner& scanner) {
  const std::size_t line = scanner.line();
  StoredFrame frame;
  frame.resume.kind = read_choice<ResumePoint::Kind>(scanner, kResumeNames);
  read_into(scanner, frame.resume.ordinal);
  read_fields(scanner, [&](auto visit) { visit_frame_fields(frame, visit); });
  for (; scanner.next_statement(); scanner.end_statement()) {
    if (scanner.accept("continuation")) {
      StoredContinuation& continuation = frame.continuation.emplace();
      continuation.builtin = scanner.word();
      read_into(scanner, continuation.step);
      continuation.state = scanner.value();
    } else if (scanner.accept("variable")) {
      Value name = scanner.name();
      scanner.expect("=");
      frame.variables.push_back({std::move(name), scanner.value()});
    } else if (scanner.accept("operand")) {
      frame.operands.push_back(scanner.value());
    } else {
      break;
    }
  }
  if (!frame.source.is(Type::Str) || !frame.verb.is(Type::Str) || !frame.verb_names.is(Type::Str)) {
    throw FileError(scanner.file(), line, "a frame needs strings for source, verb and verb_names");
  }
  return frame;
}

StoredTask read_task(Scanner& scanner) {
  StoredTask task;
  task.id = scanner.integer();
  task.state = read_choice<StoredTask::State>(scanner, kStateNames);
  read_fields(scanner, [&](auto visit) { visit_task_fields(task, visit); });
  scanner.expect("frame");
  do {
    task.frames.push_back(read_frame(scanner));
  } while (scanner.accept("frame"));
  scanner.expect("endtask");
  return task;
}

}  // namespace

std::string tasks_file_text(const WorldView& source) {
  std::string out;
  for (const auto& [player, listener] : source.connections) {
    append_statement(out, "connection " + to_literal(player), listener);
  }
  for (const auto& [kind, id, value] : source.records) {
    std::string keyword = "record ";
    append_name(keyword, kind);
    append_statement(out, keyword + " " + std::to_string(id) + " =", value);
  }
  for (const StoredTask& task : source.tasks) {
    out += (out.empty() ? "task " : "\ntask ") + std::to_string(task.id) + " " +
           std::string(kStateNames.at(static_cast<std::size_t>(task.state))) + "\n";
    visit_task_fields(task, FieldWriter{out});
    for (const StoredFrame& frame : task.frames) {
      write_frame(out, frame);
    }
    out += "endtask\n";
  }
  return out;
}

void read_tasks_file(Scanner& scanner, WholeWorld& into) {
  scanner.allow_blank_items();
  std::unordered_set<Int> task_ids;
  for (; scanner.next_statement(); scanner.end_statement()) {
    if (scanner.accept("connection")) {
      into.connections.push_back({scanner.object(), scanner.object()});
    } else if (scanner.accept("record")) {
      StoredRecord& record = into.records.emplace_back();
      record.kind = scanner.name().view();
      record.id = scanner.integer();
      scanner.expect("=");
      record.value = scanner.value();
    } else if (scanner.accept("task")) {
      if (!task_ids.insert(into.tasks.emplace_back(read_task(scanner)).id).second) {
        scanner.fail("this task has the id of an earlier one");
      }
    } else {
      scanner.fail_expecting("`task', `record' or `connection'");
    }
  }
}

}  // namespace mood::tree
