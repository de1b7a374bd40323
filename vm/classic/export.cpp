#include "vm/classic/export.h"

#include <algorithm>
#include <limits>
#include <tuple>
#include <vector>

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

void export_dump(const WorldView& source, const std::string& path, const Progress& progress,
                 Log& log) {
  OutputFile file(path);
  const std::vector<const StoredTask*> tasks = in_running_order(source.tasks);
  classic::stream_dump(
      {.world = source.world,
       .task_count = tasks.size(),
       .task_at = [&](std::size_t place) { return *tasks[place]; },
       .connections = source.connections,
       .channels = count_records(source, "channel"),
       .scopes = count_records(source, "scope")},
      [&](std::string_view bytes) { file.write(bytes); }, progress, log);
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
