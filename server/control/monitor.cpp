#include "server/control/monitor.h"

#include <unistd.h>

#include <algorithm>
#include <functional>
#include <span>

#include "db/value/list.h"
#include "db/value/map.h"
#include "server/control/protocol.h"
#include "server/history/when.h"
#include "server/process/process_memory.h"
#include "server/process/version.h"
#include "vm/holdings/holders_builtin.h"
#include "vm/tasks/scheduler.h"
#include "vm/tasks/state/timeline.h"

namespace mood::control {
namespace {

constexpr std::size_t kLongestName = 200;
constexpr std::size_t kOwnersInStatus = 10;

// Cuts a name short and makes it valid UTF-8. A player chooses a verb's names, so they may be of
// any length and hold any bytes.
std::string shortened(std::string_view name) {
  return std::string(Text(StringMode::Utf8).admit(name.substr(0, kLongestName)).view());
}

// Adds together the costs that have the same object and shortened name. The costliest comes first.
std::vector<VerbCost> merged_by_name(const std::vector<VerbCost>& costs) {
  std::vector<VerbCost> merged;
  for (const VerbCost& cost : costs) {
    const std::string name = shortened(cost.verb);
    auto same = std::ranges::find_if(merged, [&](const VerbCost& other) {
      return other.object == cost.object && other.verb == name;
    });
    if (same == merged.end()) {
      same = merged.insert(same, {cost.object, name});
    }
    same->runs += cost.runs;
    same->ticks += cost.ticks;
    same->time += cost.time;
  }
  std::ranges::sort(merged, std::greater(), &VerbCost::time);
  return merged;
}

std::size_t resident_bytes() {
  const Int resident_pages = memory_pages().value_or(MemoryPages()).resident;
  return static_cast<std::size_t>(resident_pages * sysconf(_SC_PAGESIZE));
}

Int task_count(const SchedulerStatus& status) {
  return status.created + status.waiting + status.suspended + status.running;
}

Value latency_value(const Latency& latency) {
  const double mean =
      to_seconds(latency.total) / static_cast<double>(std::max<Int>(latency.count, 1));
  return map_of({{"count", latency.count}, {"mean", mean}, {"max", to_seconds(latency.longest)}});
}

Value totals_value(const Readings& readings) {
  const TaskTotals& totals = readings.scheduler.totals;
  Value endings = Value::empty_map();
  for (std::size_t index = 0; index < kEndingCount; ++index) {
    map_set(endings, name_of(static_cast<Ending>(index)), totals.endings.at(index));
  }
  return map_of({{"connections", readings.sessions.accepted},
                 {"lines", readings.sessions.lines_served},
                 {"forks", totals.forks},
                 {"runs", totals.runs},
                 {"ticks", totals.ticks},
                 {"seconds", to_seconds(totals.time)},
                 {"endings", endings}});
}

Value store_value(const StoreStatistics& store, Int room) {
  return map_of({{"commits", store.groups},
                 {"rows", store.rows},
                 {"failures", store.failures},
                 {"file_bytes", store.file_bytes},
                 {"wal_bytes", store.wal_bytes},
                 {"room_bytes", room},
                 {"rewrites", store.rewrites},
                 {"failure", store.failure},
                 {"displacement", store.displacement}});
}

Value history_status_value(const StoreStatistics& store) {
  const HistoryExtent& history = store.history;
  Value value = map_of({{"enabled", Value::boolean(history.limits.is_on())},
                        {"bytes", history.bytes},
                        {"max_bytes", history.limits.max_bytes},
                        {"keep_days", history.limits.keep_days}});
  if (history.limits.is_on()) {
    map_set(value, "oldest", time_value(history.oldest));
    map_set(value, "oldest_when", format_time(history.oldest));
  }
  if (store.scrub_obstacle != ForgetReport::Obstacle::None) {
    map_set(value, "forgetting",
            store.scrub_obstacle == ForgetReport::Obstacle::Reader ? "waiting" : "failed");
  }
  return value;
}

Value backups_value(const BackupRecord& backups) {
  return map_of({{"successes", backups.successes},
                 {"failures", backups.failures},
                 {"last_success", backups.last_success},
                 {"last_failure", backups.last_failure},
                 {"failure", backups.failure},
                 {"failing", Value::boolean(backups.is_failing)}});
}

Value memory_value(const MemoryReadings& memory) {
  Value value = map_of({{"in_use_bytes", memory.in_use},
                        {"cap_bytes", memory.cap},
                        {"surveying", Value::boolean(memory.is_surveying)}});
  if (!memory.survey) {
    return value;
  }
  const holdings::Holdings& found = memory.survey->holdings;
  const std::size_t count = std::min(found.owners.size(), kOwnersInStatus);
  Value holders = Value::list_of();
  for (const holdings::OwnerHoldings& each : std::span(found.owners).first(count)) {
    list_append(holders, holdings::owner_value(each, Text(StringMode::Utf8)));
  }
  map_set(value, "survey",
          map_of({{"age_seconds", to_seconds(memory.survey_age)},
                  {"seconds", to_seconds(memory.survey->cost)},
                  {"bytes", holdings::whole_bytes(found.amounts.total)},
                  {"places", holdings::places_value(found.amounts)},
                  {"holders", holders}}));
  return value;
}

Value task_value(const TaskSummary& task) {
  Value row = map_of({{"id", task.id},
                      {"kind", task.kind},
                      {"state", task.state},
                      {"waiting_for", shortened(task.waiting_for)},
                      {"owner", task.owner},
                      {"player", task.player},
                      {"object", task.object},
                      {"verb", shortened(task.verb)},
                      {"line", task.line},
                      {"ticks", task.ticks},
                      {"seconds", to_seconds(task.time)}});
  if (task.due) {
    map_set(row, "due", *task.due);
  }
  return row;
}

}  // namespace

Monitor::Monitor(Needs needs)
    : use_(needs),
      surveyor_(holdings::surveyor_of(needs.scheduler)),
      started_(needs.clock.monotonic()) {}

MemoryReadings Monitor::read_memory() const {
  const MemoryCap& cap = surveyor_.memory_cap();
  MemoryReadings memory{.in_use = cap.measure(), .cap = cap.bytes, .survey = surveyor_.poll()};
  memory.is_surveying = surveyor_.is_surveying();
  if (memory.survey) {
    memory.survey_age = use_.clock.monotonic() - memory.survey->finished_at;
  }
  return memory;
}

Readings Monitor::read() const {
  Readings readings{use_.clock.monotonic() - started_,
                    resident_bytes(),
                    use_.scheduler.status(),
                    use_.sessions.totals(),
                    use_.store.statistics(),
                    use_.workers.summary(),
                    use_.backups};
  readings.scheduler.costliest_verbs = merged_by_name(readings.scheduler.costliest_verbs);
  // A survey takes its turns in the queue of connections with input, but it is not one.
  readings.scheduler.ready_inputs -= surveyor_.is_surveying() ? 1 : 0;
  readings.memory = read_memory();
  return readings;
}

Value Monitor::status() const {
  const Readings readings = read();
  const SchedulerStatus& scheduler = readings.scheduler;
  return map_of({{"healthy", Value::boolean(readings.is_healthy())},
                 {"protocol", kProtocolVersion},
                 {"version", program_version().text},
                 {"world", use_.world_path},
                 {"dialect", name_of(use_.store.dialect())},
                 {"process", getpid()},
                 {"uptime_seconds", to_seconds(readings.uptime)},
                 {"resident_bytes", readings.resident_bytes},
                 {"memory", memory_value(readings.memory)},
                 {"connections", readings.sessions.connections},
                 {"players", readings.sessions.logged_in},
                 {"tasks", map_of({{"created", scheduler.created},
                                   {"waiting", scheduler.waiting},
                                   {"suspended", scheduler.suspended},
                                   {"held", scheduler.held},
                                   {"unreadable", scheduler.unreadable}})},
                 {"queues", map_of({{"ready", scheduler.ready},
                                    {"input", scheduler.ready_inputs},
                                    {"jobs", scheduler.jobs}})},
                 {"totals", totals_value(readings)},
                 {"scheduling_delay", latency_value(scheduler.totals.scheduling_delay)},
                 {"commit_latency", latency_value(scheduler.totals.commit_latency)},
                 {"store", store_value(readings.store, scheduler.disk_room)},
                 {"history", history_status_value(readings.store)},
                 {"backups", backups_value(readings.backups)},
                 {"workers", use_.workers.summary_value()}});
}

Value Monitor::tasks(std::size_t limit) const {
  const SchedulerStatus status = use_.scheduler.status();
  Value rows = Value::list_of();
  for (const TaskSummary& task : use_.scheduler.list_tasks(limit)) {
    list_append(rows, task_value(task));
  }
  Value verbs = Value::list_of();
  for (const VerbCost& cost : merged_by_name(status.costliest_verbs)) {
    list_append(verbs, map_of({{"object", cost.object},
                               {"verb", cost.verb},
                               {"runs", cost.runs},
                               {"ticks", cost.ticks},
                               {"seconds", to_seconds(cost.time)}}));
  }
  return map_of({{"now", to_seconds(use_.clock.now())},
                 {"count", task_count(status)},
                 {"tasks", rows},
                 {"verbs", verbs}});
}

}  // namespace mood::control
