#include "vm/classic/export.h"

#include <algorithm>
#include <array>
#include <limits>
#include <tuple>
#include <utility>
#include <vector>

#include "db/files/output_file.h"
#include "db/textdump/writer.h"
#include "db/tree/writer.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "parser/syntax/parser.h"
#include "vm/classic/code.h"
#include "vm/classic/task_error.h"
#include "vm/classic/task_export.h"

namespace mood {
namespace {

std::string code_to_dump(const Object& definer, const Verb& verb, Text text, Log& log) {
  const ParseResult parsed = parse(verb.source.view(), {.text = text});
  if (parsed.tree) {
    return classic::dump_code(*parsed.tree, parsed.tree->body);
  }
  // ToastStunt refuses to load a whole dump if even one verb in it does not compile.
  log.warning(to_literal(definer.reference()) + ":" + std::string(verb.names.view()) +
              " does not compile, so the dump has its source as strings. " +
              parsed.errors.front().explained());
  return classic::quoted_code(verb.source.view());
}

// Sorts the tasks into the order in which they are due to run. A dump rounds times to the second,
// and a server that reads it keeps the dump's order among tasks with equal times.
std::vector<const StoredTask*> in_running_order(std::span<const StoredTask> tasks) {
  std::vector<const StoredTask*> ordered;
  ordered.reserve(tasks.size());
  for (const StoredTask& task : tasks) {
    ordered.push_back(&task);
  }
  std::ranges::sort(ordered, {}, [](const StoredTask* task) {
    return std::tuple(task->due.value_or(std::numeric_limits<double>::infinity()), task->sequence,
                      task->id);
  });
  return ordered;
}

// Warns that the task's `details` will be lost, since a textdump has no place for them.
void shed_details(StoredTask& task, Log& log) {
  if (!task.details.is(Type::Map) || task.details.as_map().empty()) {
    return;
  }
  std::string lost;
  for (const MapEntry& entry : task.details.as_map().entries()) {
    lost += (lost.empty() ? "" : ", ") + to_display(entry.key);
  }
  std::string warning =
      classic::task_title(task) + " loses what a textdump cannot hold (" + lost + ")";
  // Without its details, nothing could end this task's wait, so the task is written as interrupted.
  if (task.state == StoredTask::State::Suspended && task.details.as_map().find("wait") != nullptr) {
    task.state = StoredTask::State::Interrupted;
    warning += ", and will get E_INTRPT";
  }
  log.warning(warning);
}

void warn_of_records(std::span<const StoredRecord> records, Log& log) {
  const std::array<std::pair<std::string, std::string>, 4> lost{{{"channel", "a channel"},
                                                                 {"message", "a channel's message"},
                                                                 {"scope", "a scope"},
                                                                 {"outcome", "a scope's outcome"}}};
  for (const auto& [kind, what] : lost) {
    if (const auto count = std::ranges::count(records, kind, &StoredRecord::kind); count > 0) {
      log.warning("a textdump cannot hold " + what + "; left out: " + std::to_string(count));
    }
  }
}

std::vector<textdump::ClassicTask> tasks_to_dump(const WorldView& source, Log& log) {
  std::vector<textdump::ClassicTask> converted;
  classic::TaskExporter exporter(source.world.text());
  for (const StoredTask* task : in_running_order(source.tasks)) {
    try {
      converted.push_back(exporter.convert(*task));
      shed_details(converted.back().task, log);
      if (std::ranges::any_of(task->frames, textdump::returns_to_recycle)) {
        log.warning(classic::task_title(*task) +
                    " waits inside recycle(), which mood can finish from this dump but ToastStunt "
                    "will not");
      }
    } catch (const classic::TaskError& error) {
      log.warning(classic::task_title(*task) + " is left out of the dump: " + error.what());
    }
  }
  return converted;
}

void export_dump(const WorldView& source, const std::string& path, const Progress& progress,
                 Log& log) {
  OutputFile file(path);
  const std::vector<textdump::ClassicTask> tasks = tasks_to_dump(source, log);
  warn_of_records(source.records, log);
  const auto code_of = [&](const Object& definer, const Verb& verb) {
    return code_to_dump(definer, verb, source.world.text(), log);
  };
  textdump::write_dump(
      {source.world, tasks, source.connections}, [&](std::string_view bytes) { file.write(bytes); },
      {code_of, progress}, log);
  file.finish();
}

}  // namespace

void export_world(const WorldView& source, const std::string& path, const ExportOptions& options,
                  Log& log) {
  if (options.format == ExportFormat::Tree) {
    tree::write_directory(source, path, options.progress);
  } else {
    export_dump(source, path, options.progress, log);
  }
}

}  // namespace mood
