#include "vm/classic/export.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <tuple>
#include <vector>

#include "db/files/digest.h"
#include "db/files/output_file.h"
#include "db/tree/writer.h"
#include "vm/classic/dump_stream.h"

namespace mood {
namespace {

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

std::size_t count_records(const WorldView& source, std::string_view kind) {
  return static_cast<std::size_t>(std::ranges::count(source.records, kind, &StoredRecord::kind));
}

classic::FormatChoice choice_for(const World& world, const ExportOptions& options) {
  switch (options.format) {
    case ExportFormat::LambdaMoo:
      return {textdump::kLambdaMooFormat};
    case ExportFormat::Stunt:
      return {textdump::kStuntFormat};
    case ExportFormat::Classic:
      return classic::own_format_of(world, options.explains_fallback);
    default:
      return {};
  }
}

std::string export_dump(const WorldView& source, const std::string& path,
                        const ExportOptions& options, Log& log) {
  // It is opened when first needed, so that a world that does not fit leaves no trace.
  std::optional<OutputFile> opened;
  const auto file = [&]() -> OutputFile& { return opened ? *opened : opened.emplace(path); };
  Digester written;
  const std::vector<const StoredTask*> tasks = in_running_order(source.tasks);
  classic::stream_dump(
      {.world = source.world,
       .task_count = tasks.size(),
       .task_at = [&](std::size_t place) { return *tasks[place]; },
       .connections = source.connections,
       .channels = count_records(source, "channel"),
       .scopes = count_records(source, "scope")},
      choice_for(source.world, options),
      [&](std::string_view bytes) {
        written.add(bytes);
        file().write(bytes);
      },
      options.progress, log);
  if (options.guard != nullptr && !file().is_direct()) {
    keep_foreign_file_aside(file().target(), written.digest(), *options.guard);
  }
  file().finish();
  return written.digest();
}

}  // namespace

std::vector<std::string> export_world(const WorldView& source, const std::string& path,
                                      const ExportOptions& options, Log& log) {
  if (options.format == ExportFormat::Tree) {
    return tree::write_directory(source, path, options.progress, options.guard);
  }
  return {export_dump(source, path, options, log)};
}

}  // namespace mood
