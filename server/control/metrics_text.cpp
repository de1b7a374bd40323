#include "server/control/metrics_text.h"

#include <initializer_list>
#include <string_view>
#include <utility>

#include "db/value/print.h"
#include "server/control/monitor.h"
#include "server/history/when.h"
#include "server/process/server_log.h"
#include "server/process/version.h"
#include "vm/tasks/state/timeline.h"

namespace mood::control {
namespace {

// Builds the text of a page, one metric after another.
class Page {
 public:
  using Labels = std::initializer_list<std::pair<std::string_view, std::string_view>>;

  // Each begins a metric, to which add() then adds samples.
  Page& gauge(std::string_view name, std::string_view help) { return begin(name, "gauge", help); }
  Page& counter(std::string_view name, std::string_view help) {
    return begin(name, "counter", help);
  }

  Page& add(const Value& number, Labels labels = {}) {
    text_ += name_;
    char separator = '{';
    for (const auto& [label, value] : labels) {
      text_.append(1, std::exchange(separator, ',')).append(label).append("=");
      // Once control characters are escaped, Prometheus quotes a label just as MOO quotes a string.
      append_literal(text_, escape_for_log(value));
    }
    text_.append(labels.size() == 0 ? " " : "} ").append(to_literal(number)).append("\n");
    return *this;
  }

  void summary(std::string_view name, std::string_view help, const Latency& latency) {
    const std::string stem = begin(name, "summary", help).name_;
    name_ = stem + "_sum";
    add(to_seconds(latency.total));
    name_ = stem + "_count";
    add(latency.count);
  }

  std::string take() { return std::move(text_); }

 private:
  Page& begin(std::string_view name, std::string_view type, std::string_view help) {
    name_ = "mood_" + std::string(name);
    text_.append("# HELP ").append(name_).append(" ").append(help).append("\n");
    text_.append("# TYPE ").append(name_).append(" ").append(type).append("\n");
    return *this;
  }

  std::string text_;
  std::string name_;
};

void add_process(Page& page, const Readings& readings) {
  page.gauge("build_info", "The release.").add(1, {{"version", program_version().text}});
  page.gauge("healthy", "1 unless the store cannot write, or is displaced.")
      .add(readings.is_healthy());
  page.gauge("uptime_seconds", "Time since the start.").add(to_seconds(readings.uptime));
  page.gauge("resident_memory_bytes", "Memory in use.").add(readings.resident_bytes);
  const SessionTotals& sessions = readings.sessions;
  page.gauge("connections", "Open player connections.").add(sessions.connections);
  page.gauge("players", "Connections that have logged in.").add(sessions.logged_in);
  page.counter("connections_accepted_total", "Connections accepted.").add(sessions.accepted);
  page.counter("input_lines_total", "Lines of input served.").add(sessions.lines_served);
}

void add_memory(Page& page, const MemoryReadings& memory) {
  page.gauge("memory_in_use_bytes", "Memory that counts toward the cap.").add(memory.in_use);
  page.gauge("memory_cap_bytes", "The cap on memory.").add(memory.cap);
  page.gauge("memory_held_bytes", "What the latest survey found, by place.");
  for (std::size_t place = 0; memory.survey && place < holdings::kPlaceNames.size(); ++place) {
    page.add(holdings::whole_bytes(memory.survey->holdings.amounts.by_place.at(place)),
             {{"place", holdings::kPlaceNames.at(place)}});
  }
}

void add_tasks(Page& page, const SchedulerStatus& status) {
  page.gauge("tasks", "Tasks, by state.")
      .add(status.created, {{"state", "created"}})
      .add(status.waiting, {{"state", "waiting"}})
      .add(status.suspended, {{"state", "suspended"}})
      .add(status.unreadable, {{"state", "unreadable"}});
  page.gauge("queue_length", "Tasks, connections and pool jobs that wait to be served.")
      .add(status.ready, {{"queue", "ready"}})
      .add(status.ready_inputs, {{"queue", "input"}})
      .add(status.jobs, {{"queue", "jobs"}});
  const TaskTotals& totals = status.totals;
  page.counter("task_forks_total", "Tasks forked.").add(totals.forks);
  page.counter("task_runs_total", "Turns that tasks have had.").add(totals.runs);
  page.counter("task_ticks_total", "Ticks that tasks have used.").add(totals.ticks);
  page.counter("task_seconds_total", "Time spent running tasks.").add(to_seconds(totals.time));
  page.counter("tasks_ended_total", "Tasks that have ended, by how.");
  for (std::size_t index = 0; index < kEndingCount; ++index) {
    page.add(totals.endings.at(index), {{"ending", name_of(static_cast<Ending>(index))}});
  }
  page.summary("scheduling_delay_seconds", "From when a task was due until it ran.",
               totals.scheduling_delay);
  page.counter("verb_seconds_total", "Time used by the tasks that began in the costliest verbs.");
  for (const VerbCost& cost : status.costliest_verbs) {
    page.add(to_seconds(cost.time), {{"object", to_literal(cost.object)}, {"verb", cost.verb}});
  }
}

void add_store(Page& page, const Readings& readings) {
  const StoreStatistics& store = readings.store;
  page.summary("commit_latency_seconds", "From cutting a group of changes until it was stored.",
               readings.scheduler.totals.commit_latency);
  page.counter("store_commits_total", "Groups of changes stored.").add(store.groups);
  page.counter("store_rows_total", "Rows written.").add(store.rows);
  page.counter("store_failures_total", "Writes that failed.").add(store.failures);
  page.counter("store_rewrites_total", "Times that the world was written again from memory.")
      .add(store.rewrites);
  page.gauge("store_file_bytes", "The size of the world's file.").add(store.file_bytes);
  page.gauge("store_room_bytes", "What may be added before only wizards may add more.")
      .add(readings.scheduler.disk_room);
  page.gauge("store_wal_bytes", "The size of its write-ahead log.").add(store.wal_bytes);
}

void add_history(Page& page, const StoreStatistics& store) {
  const HistoryExtent& history = store.history;
  const bool is_on = history.limits.is_on();
  page.gauge("history_enabled", "1 if the world's past is being kept.").add(is_on);
  page.gauge("history_bytes", "What the past takes of the world's file.").add(history.bytes);
  page.gauge("history_max_bytes", "The most that it may take.").add(history.limits.max_bytes);
  page.gauge("history_keep_seconds", "How long the past may be kept.")
      .add(history.limits.keep_days * (kDayMs / kSecondMs));
  page.gauge("history_oldest_timestamp_seconds", "The oldest moment that is kept, or 0.")
      .add(is_on ? time_value(history.oldest) : Value(0));
  page.gauge("history_forgetting_unfinished", "1 while the files still hold forgotten bytes.")
      .add(store.scrub_obstacle != ForgetReport::Obstacle::None);
}

void add_backups(Page& page, const BackupRecord& backups) {
  page.counter("backups_total", "Backups tried, by result.")
      .add(backups.successes, {{"result", "success"}})
      .add(backups.failures, {{"result", "failure"}});
  page.gauge("backup_last_success_timestamp_seconds", "When a backup last succeeded, or 0.")
      .add(backups.last_success);
  page.gauge("backup_last_failure_timestamp_seconds", "When a backup last failed, or 0.")
      .add(backups.last_failure);
}

void add_workers(Page& page, const std::vector<WorkerTypeSummary>& types) {
  page.gauge("workers", "Enrolled workers, by type.");
  for (const WorkerTypeSummary& each : types) {
    page.add(each.workers, {{"type", each.type}});
  }
  page.gauge("worker_requests", "Requests that are queued for workers, or with one.");
  for (const WorkerTypeSummary& each : types) {
    page.add(each.queued, {{"type", each.type}, {"state", "queued"}});
    page.add(each.active, {{"type", each.type}, {"state", "active"}});
  }
}

}  // namespace

std::string metrics_text(const Readings& readings) {
  Page page;
  add_process(page, readings);
  add_memory(page, readings.memory);
  add_tasks(page, readings.scheduler);
  add_store(page, readings);
  add_history(page, readings.store);
  add_backups(page, readings.backups);
  add_workers(page, readings.workers);
  return page.take();
}

}  // namespace mood::control
