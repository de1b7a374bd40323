#include "vm/classic/task_converter.h"

#include <string>
#include <utility>

#include "db/value/map.h"
#include "vm/classic/servers.h"
#include "vm/classic/task_error.h"

namespace mood::classic {
namespace {

// A TaskExporter keeps each program that it has parsed, at many times the size of its source. So it
// is replaced when it has been given this much source, each program counting for a little more.
constexpr std::size_t kMostParsedBytes = 262'144;
constexpr std::size_t kBytesPerParsedProgram = 128;
// Tasks may take turns among more source than that. So the allowance is doubled whenever the
// programs have been parsed this many times each, on average.
constexpr std::size_t kMostParsesEach = 4;

// Whether the task is to get E_INTRPT, or will if the server restarts.
bool is_interrupted(const StoredTask& task) {
  return task.state == StoredTask::State::Interrupted ||
         (task.wake_value.is(Type::Err) && task.wake_value.as_error() == Error::Intrpt);
}

// Stunt reads the state of create() back wrongly, even from its own dumps, and then returns
// garbage. So a frame of MOO code is put in create()'s place, to wait for `initialize` and return
// the object.
StoredTask with_stand_ins_for_create(StoredTask task) {
  std::vector<StoredFrame>& frames = task.frames;
  for (std::size_t index = 1; index < frames.size(); ++index) {
    const std::optional<StoredContinuation> continuation = frames[index].continuation;
    if (!continuation || continuation->builtin != "create") {
      continue;
    }
    frames[index].continuation.reset();
    const StoredFrame& caller = frames[index - 1];
    StoredFrame stand_in{.source = "this:initialize();\nreturn this;\n",
                         .resume = {ResumePoint::Kind::Call, 0},
                         .variables = {{"this", continuation->state}},
                         .self = kNothing,
                         .definer = kNothing,
                         .verb = "create",
                         .verb_names = "create",
                         .player = caller.player,
                         .programmer = caller.programmer};
    frames.insert(frames.begin() + static_cast<std::ptrdiff_t>(index), std::move(stand_in));
    ++task.max_depth;
  }
  return task;
}

}  // namespace

bool loses_its_wait(const StoredTask& task) {
  return task.state == StoredTask::State::Suspended && task.details.is(Type::Map) &&
         task.details.as_map().find("wait") != nullptr;
}

TaskConverter::TaskConverter(const World& world, int format)
    : world_(world),
      format_(format),
      exporter_(world.text(), world.dialect(), format),
      allowance_(kMostParsedBytes) {}

std::optional<textdump::ClassicTask> TaskConverter::convert(const StoredTask& task) {
  make_room_for(task);
  textdump::ClassicTask classic = format_ == textdump::kStuntFormat
                                      ? exporter_.convert(with_stand_ins_for_create(task))
                                      : exporter_.convert(task);
  if (loses_its_wait(task)) {
    classic.task.state = StoredTask::State::Interrupted;
  }
  if (format_ != textdump::kCurrentFormat && is_interrupted(task) &&
      !fit_interruption(task, classic.task)) {
    return std::nullopt;
  }
  return classic;
}

// LambdaMOO has no interrupted tasks. It leaves a task that is reading out of its dump, and then
// this returns false. Its other builtins never wait for the outside, but here
// open_network_connection() does, and is made to fail.
bool TaskConverter::fit_interruption(const StoredTask& task, StoredTask& written) {
  const std::string builtin = exporter_.builtin_awaited_by(task);
  if (!server_has_builtin(format_, builtin)) {
    throw TaskError("it waits in " + builtin + "()");
  }
  if (format_ >= textdump::kInterruptsFormat || builtin == "suspend") {
    return true;
  }
  written.state = StoredTask::State::Suspended;
  written.due = 0.0;
  written.wake_value = Error::InvArg;
  return builtin != "read";
}

void TaskConverter::make_room_for(const StoredTask& task) {
  const bool has_new_source = note_sources(task);
  if (has_new_source && parsed_bytes_ > allowance_) {
    discarded_bytes_ += parsed_bytes_;
    if (discarded_bytes_ > distinct_bytes_ * kMostParsesEach) {
      allowance_ *= 2;
      discarded_bytes_ = 0;
    }
    exporter_ = TaskExporter(world_.text(), world_.dialect(), format_);
    sources_.clear();
    parsed_bytes_ = 0;
    note_sources(task);
  }
}

bool TaskConverter::note_sources(const StoredTask& task) {
  const std::size_t before = parsed_bytes_;
  for (const StoredFrame& frame : task.frames) {
    if (sources_.insert(&frame.source.block()).second) {
      const std::size_t bytes = frame.source.view().size() + kBytesPerParsedProgram;
      parsed_bytes_ += bytes;
      distinct_bytes_ += hashes_.insert(world_.text().hash(frame.source.view())).second ? bytes : 0;
    }
  }
  return parsed_bytes_ != before;
}

}  // namespace mood::classic
