#include "db/textdump/task_reader.h"

#include <algorithm>
#include <array>
#include <limits>
#include <string>
#include <utility>

#include "db/files/input_file.h"
#include "db/value/map.h"

namespace mood::textdump {
namespace {

constexpr Int kDefaultDepthLimit = 50;
// How many unused lines come before a frame's verb name.
constexpr int kCommandPlaceholders = 4;
constexpr Int kLargestSmallNumber = std::numeric_limits<std::int32_t>::max();

// Returns nothing for a task that waits indefinitely. Servers have written that as the largest
// 32-bit or 64-bit integer, and as the negative number that it overflows to.
std::optional<double> read_due_time(Int written) {
  if (written < 0 || written == kLargestSmallNumber || written == std::numeric_limits<Int>::max()) {
    return std::nullopt;
  }
  return static_cast<double>(written);
}

class TaskReader {
 public:
  TaskReader(LineReader& lines, ValueReader& values, int format)
      : lines_(lines), values_(values), format_(format) {}

  std::vector<ClassicTask> read_all() {
    // Clocks are an obsolete section, and are skipped.
    for (std::size_t clocks = lines_.count_of("clocks"); clocks > 0; --clocks) {
      lines_.line();
    }
    read_section("queued tasks", &TaskReader::read_forked);
    if (has_section("suspended tasks")) {
      read_section("suspended tasks", &TaskReader::read_suspended);
      if (format_ >= kInterruptsFormat && has_section("interrupted tasks")) {
        read_section("interrupted tasks", &TaskReader::read_interrupted);
      }
    }
    return std::move(tasks_);
  }

 private:
  // Where tasks come last, ToastStunt takes a dump that ends between two sections for an older one.
  bool has_section(std::string_view title) const {
    if (format_ >= kAnonymousFormat || !lines_.at_end()) {
      return true;
    }
    if (format_ > 0) {
      lines_.warn("the dump ends before its " + std::string(title) +
                  ", and is loaded without any; it may be truncated");
    }
    return false;
  }

  void set_id(StoredTask& task, Int id) {
    task.id = id;
    lines_.set_subject("task " + std::to_string(id));
  }

  void read_section(std::string_view title, void (TaskReader::*read_one)(ClassicTask&)) {
    for (std::size_t left = lines_.count_of(title); left > 0; --left) {
      ClassicTask& classic = tasks_.emplace_back();
      classic.line = lines_.line_number() + 1;
      classic.task.sequence = static_cast<Int>(tasks_.size());
      classic.task.local = Value::empty_map();
      (this->*read_one)(classic);
      lines_.set_subject({});
    }
  }

  void read_forked(ClassicTask& classic) {
    std::array<Int, 4> numbers{};
    lines_.integers(numbers, numbers.size());
    const auto [clock, first_line, due, id] = numbers;
    set_id(classic.task, id);
    classic.task.due = static_cast<double>(due < 0 ? std::numeric_limits<Int>::max() : due);
    StoredFrame& frame = classic.task.frames.emplace_back();
    frame.first_line = static_cast<int>(std::clamp<Int>(first_line, 1, kLargestSmallNumber / 2));
    read_identity(frame);
    read_variables(frame);
    frame.source = values_.shared(lines_.program());
  }

  void read_suspended(ClassicTask& classic) {
    const std::string_view heading = lines_.line();
    std::string_view rest = heading;
    const std::optional<Int> due = take_integer(rest);
    const std::optional<Int> id = take_integer(rest);
    if (!due || !id) {
      lines_.fail_expecting("a suspended task's time and id", heading);
    }
    classic.task.state = StoredTask::State::Suspended;
    set_id(classic.task, *id);
    classic.task.due = read_due_time(*due);
    if (!rest.empty()) {
      classic.task.wake_value = values_.read_of_type(lines_.integer_in(rest));
    }
    read_frames(classic);
  }

  void read_interrupted(ClassicTask& classic) {
    std::string_view heading = lines_.line();
    const std::optional<Int> id = take_integer(heading);
    if (!id) {
      lines_.fail_expecting("an interrupted task's id", heading);
    }
    classic.task.state = StoredTask::State::Interrupted;
    set_id(classic.task, *id);
    classic.task.waiting_for = heading.substr(heading.empty() ? 0 : 1);
    read_frames(classic);
  }

  void read_frames(ClassicTask& classic) {
    if (format_ >= kTaskLocalFormat) {
      classic.task.local = values_.read();
    }
    std::array<Int, 4> numbers{0, 0, 0, kDefaultDepthLimit};
    lines_.integers(numbers, numbers.size() - 1);
    const auto [top, vector, builtin, depth_limit] = numbers;
    if (top < 0 || vector < kMainVector || std::max(top, vector) >= kLargestSmallNumber) {
      lines_.fail("these are not a suspended task's depth and fork vector");
    }
    classic.vector = static_cast<int>(vector);
    classic.task.max_depth =
        static_cast<int>(std::clamp(depth_limit, top + 1, kLargestSmallNumber));
    for (Int index = 0; index <= top; ++index) {
      read_frame(classic.task.frames.emplace_back(), classic.positions.emplace_back());
    }
  }

  void read_frame(StoredFrame& frame, ClassicPosition& position) {
    position.language_version = read_language_version();
    frame.source = values_.shared(lines_.program());
    read_variables(frame);
    for (std::size_t left = lines_.count_of("rt_stack slots in use"); left > 0; --left) {
      position.stack.push_back(read_stack_slot());
    }
    read_identity(frame);
    values_.read();  // A scratch register, which holds nothing across a call.
    std::array<Int, 3> numbers{};
    lines_.integers(numbers, numbers.size() - 1);
    const auto [pc, step, call_pc] = numbers;
    position.pc = static_cast<std::uint32_t>(pc);
    position.call_pc = static_cast<std::uint32_t>(call_pc);
    if (step != 0) {
      read_continuation(frame, static_cast<int>(step));
    }
  }

  int read_language_version() {
    if (format_ < kFrameVersionsFormat) {
      return format_;
    }
    constexpr std::string_view kStart = "language version ";
    const std::string_view text = lines_.line();
    const Int version =
        text.starts_with(kStart) ? lines_.integer_in(text.substr(kStart.size())) : -1;
    if (version < 0 || version > kCurrentFormat) {
      lines_.fail_expecting("a known `language version N'", text);
    }
    return static_cast<int>(version);
  }

  StackSlot read_stack_slot() {
    switch (const Int type = lines_.integer()) {
      case kCatchMarkerType:
        return {StackSlot::Kind::CatchMarker, lines_.integer()};
      case kFinallyMarkerType:
        return {StackSlot::Kind::FinallyMarker, lines_.integer()};
      default:
        return {StackSlot::Kind::Plain, values_.read_of_type(type)};
    }
  }

  void read_variables(StoredFrame& frame) {
    for (std::size_t left = lines_.count_of("variables"); left > 0; --left) {
      Value name = values_.string();
      frame.variables.push_back({std::move(name), values_.read()});
    }
    // mood's dumps list the predefined variables last (see task_writer.cpp), so move them to the
    // front.
    const auto is_first = [](const StoredVariable& each) {
      return each.name.view() == kFirstVariable;
    };
    std::ranges::rotate(frame.variables, std::ranges::find_if(frame.variables, is_first));
  }

  // Reads which verb the frame runs, on which object, and for which player and programmer.
  void read_identity(StoredFrame& frame) {
    const Value placeholder = values_.read();
    if (format_ >= kAnyThisFormat) {
      frame.self = values_.read();
    }
    if (format_ >= kAnonymousFormat) {
      frame.definer = values_.read();
    }
    if (format_ >= kThreadsFormat) {
      frame.threaded = lines_.integer() != 0;
    }
    std::array<Int, 9> numbers{};
    lines_.integers(numbers, numbers.size());
    const auto [receiver, was_dobj, was_iobj, player, was_caller, programmer, definer, unused,
                debug] = numbers;
    frame.receiver = ObjId{receiver};
    frame.player = ObjId{player};
    frame.programmer = ObjId{programmer};
    frame.debug = debug != 0;
    if (format_ < kAnyThisFormat) {
      frame.self = frame.receiver;
    }
    if (format_ < kAnonymousFormat) {
      frame.definer = ObjId{definer};
    }
    for (int index = 0; index < kCommandPlaceholders; ++index) {
      lines_.line();
    }
    frame.verb = values_.string();
    frame.verb_names = values_.string();
    if (placeholder.is(Type::Str) && placeholder.view().starts_with(kRecycleState)) {
      frame.continuation =
          StoredContinuation{"recycle", kRecycleStep, subject(frame, placeholder.view())};
    }
  }

  // Reads which builtin called the frame's verb, and the state that the builtin needs when the verb
  // returns. For call_function(), that is the builtin that it called.
  void read_continuation(StoredFrame& frame, int step) {
    std::string_view builtin = lines_.line();
    while (builtin == "call_function") {
      constexpr std::string_view kStart = "bf_call_function data: fname = ";
      const std::string_view text = lines_.line();
      if (!text.starts_with(kStart)) {
        lines_.fail_expecting("the state of call_function()", text);
      }
      builtin = text.substr(kStart.size());
    }
    Value state;
    if (builtin == "move") {
      const std::string_view text = lines_.line();
      const bool has_position = text.find("position") != std::string_view::npos;
      state = Value::list_of({ObjId{field(text, "what")}, ObjId{field(text, "where")},
                              has_position ? field(text, "position") : 0});
    } else if (builtin == "create" || builtin == "recreate" || builtin == "recycle") {
      state = subject(frame, lines_.line());
    } else if (builtin != "eval") {
      // The older formats record a return into a protected builtin, which has no work left.
      if (format_ >= kTailCallsFormat) {
        lines_.doubt("a frame returns to " + quote_excerpt(builtin) +
                     ", which calls no verb; its value goes straight to the caller");
      }
      return;
    }
    frame.continuation = StoredContinuation{std::string(builtin), step, std::move(state)};
  }

  // The object that a builtin such as create() or recycle() is working on, from the line of its
  // state. That line cannot name an anonymous object, but in that case the object is the frame's
  // `this`.
  Value subject(const StoredFrame& frame, std::string_view text) const {
    const ObjId object{field(text, "oid")};
    return frame.self.is(Type::Anon) ? frame.self : Value(object);
  }

  // Finds the number called `name` in a line such as "bf_move data: what = 8, where = 6".
  Int field(std::string_view text, std::string_view name) const {
    const std::string label = " " + std::string(name) + " =";
    if (const std::size_t start = text.find(label); start != std::string_view::npos) {
      std::string_view rest = text.substr(start + label.size());
      if (const std::optional<Int> number = take_integer(rest)) {
        return *number;
      }
    }
    lines_.fail_expecting("a builtin's state with `" + label.substr(1) + " N'", text);
  }

  LineReader& lines_;
  ValueReader& values_;
  int format_;
  std::vector<ClassicTask> tasks_;
};

}  // namespace

std::vector<ClassicTask> read_tasks(LineReader& lines, ValueReader& values, int format) {
  // While a task is assigning to a part of a list's item, ToastStunt leaves a blank in that item's
  // place, so a task's values may have blank items.
  values.allow_blank_items(true);
  std::vector<ClassicTask> tasks = TaskReader(lines, values, format).read_all();
  values.allow_blank_items(false);
  return tasks;
}

}  // namespace mood::textdump
