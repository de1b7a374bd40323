#include "vm/classic/dump_stream.h"

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_set>

#include "db/textdump/writer.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "parser/syntax/parser.h"
#include "vm/classic/code.h"
#include "vm/classic/task_error.h"
#include "vm/classic/task_export.h"

namespace mood::classic {
namespace {

// A TaskExporter keeps each program that it has parsed, at many times the size of its source. So it
// is replaced when it has been given this much source, each program counting for a little more.
constexpr std::size_t kMostParsedBytes = 262'144;
constexpr std::size_t kBytesPerParsedProgram = 128;
// Tasks may take turns among more source than that. So the allowance is doubled whenever the
// programs have been parsed this many times each, on average.
constexpr std::size_t kMostParsesEach = 4;

std::string verb_code_to_dump(const Object& definer, const Verb& verb, Text text, Log& log) {
  const ParseResult parsed = parse(verb.source.view(), {.text = text});
  if (parsed.tree) {
    return dump_code(*parsed.tree, parsed.tree->body);
  }
  // ToastStunt refuses to load a whole dump if even one verb in it does not compile.
  log.warning(to_literal(definer.reference()) + ":" + std::string(verb.names.view()) +
              " does not compile, so the dump has its source as strings. " +
              parsed.errors.front().explained());
  return quoted_code(verb.source.view());
}

// Whether the task waits for something that only its `details` describe. A textdump has no place
// for them, so nothing could end that wait, and the task is written as interrupted.
bool loses_its_wait(const StoredTask& task) {
  return task.state == StoredTask::State::Suspended && task.details.is(Type::Map) &&
         task.details.as_map().find("wait") != nullptr;
}

void warn_of_losses(const StoredTask& task, Log& log) {
  if (task.details.is(Type::Map) && !task.details.as_map().empty()) {
    std::string lost;
    for (const MapEntry& entry : task.details.as_map().entries()) {
      lost += (lost.empty() ? "" : ", ") + to_display(entry.key);
    }
    log.warning(task_title(task) + " loses what a textdump cannot hold (" + lost + ")" +
                (loses_its_wait(task) ? ", and will get E_INTRPT" : ""));
  }
  if (std::ranges::any_of(task.frames, textdump::returns_to_recycle)) {
    log.warning(task_title(task) +
                " waits inside recycle(), which mood can finish from this dump but ToastStunt "
                "will not");
  }
}

void warn_of_left_out(const std::string& kind, std::size_t count, Log& log) {
  if (count > 0) {
    log.warning("a textdump cannot hold a " + kind + "; left out: " + std::to_string(count));
  }
}

// Converts tasks to their classic form in a bounded amount of memory.
class TaskConverter {
 public:
  explicit TaskConverter(Text text) : text_(text), exporter_(text) {}

  // Throws TaskError if the task has no classic form.
  textdump::ClassicTask convert(const StoredTask& task) {
    const bool has_new_source = note_sources(task);
    if (has_new_source && parsed_bytes_ > allowance_) {
      discarded_bytes_ += parsed_bytes_;
      if (discarded_bytes_ > distinct_bytes_ * kMostParsesEach) {
        allowance_ *= 2;
        discarded_bytes_ = 0;
      }
      exporter_ = TaskExporter(text_);
      sources_.clear();
      parsed_bytes_ = 0;
      note_sources(task);
    }
    textdump::ClassicTask classic = exporter_.convert(task);
    if (loses_its_wait(task)) {
      classic.task.state = StoredTask::State::Interrupted;
    }
    return classic;
  }

 private:
  bool note_sources(const StoredTask& task) {
    const std::size_t before = parsed_bytes_;
    for (const StoredFrame& frame : task.frames) {
      if (sources_.insert(&frame.source.block()).second) {
        const std::size_t bytes = frame.source.view().size() + kBytesPerParsedProgram;
        parsed_bytes_ += bytes;
        distinct_bytes_ += hashes_.insert(text_.hash(frame.source.view())).second ? bytes : 0;
      }
    }
    return parsed_bytes_ != before;
  }

  Text text_;
  TaskExporter exporter_;
  std::unordered_set<const Counted*> sources_;
  std::size_t parsed_bytes_ = 0;
  std::size_t allowance_ = kMostParsedBytes;
  std::size_t discarded_bytes_ = 0;           // Since the allowance last grew.
  std::unordered_set<std::uint32_t> hashes_;  // Of every source so far,
  std::size_t distinct_bytes_ = 0;            // and their size together.
};

}  // namespace

// A dump gives the number of tasks in a section before the tasks themselves. So each task is
// converted twice: first to learn its section, and then to be written.
void stream_dump(const StreamedWorld& source, const textdump::Sink& sink, const Progress& progress,
                 Log& log) {
  const Text text = source.world.text();
  TaskConverter converter(text);
  textdump::TaskSupply tasks;
  tasks.task_at = [&](std::size_t place) { return converter.convert(source.task_at(place)); };
  tasks.states.resize(source.task_count);
  for (std::size_t place = 0; place < source.task_count; ++place) {
    const StoredTask task = source.task_at(place);
    try {
      tasks.states[place] = converter.convert(task).task.state;
      warn_of_losses(task, log);
    } catch (const TaskError& error) {
      log.warning(task_title(task) + " is left out of the dump: " + error.what());
    }
  }
  warn_of_left_out("channel", source.channels, log);
  warn_of_left_out("scope", source.scopes, log);
  const auto code_of = [&](const Object& definer, const Verb& verb) {
    return verb_code_to_dump(definer, verb, text, log);
  };
  textdump::write_dump({source.world, std::move(tasks), source.connections}, sink,
                       {code_of, progress}, log);
}

}  // namespace mood::classic
