#include "server/commands/stopped_world.h"

#include <iostream>
#include <utility>

#include "db/journal/journal.h"
#include "db/store/history/moment_clock.h"
#include "db/store/history/past.h"
#include "db/store/snapshot.h"
#include "server/checkpoints/backup_archive.h"
#include "server/commands/console.h"
#include "server/control/operator_code.h"
#include "server/daemon/daemon.h"
#include "server/history/when.h"
#include "server/hosting/sealed_world.h"
#include "server/process/failure.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

// The snapshot is let go of before any code runs, since it makes a server's log grow.
std::pair<WorldImage, Milliseconds> load_past(const Settings& settings, std::string_view time) {
  Console console;
  Snapshot snapshot(settings.world);
  const Moment moment = When(time, system_time()).moment(snapshot.warning_to(console).past());
  WorldImage image = snapshot.load_at(moment, console.progress());
  console.clear_progress();
  return {std::move(image), moment.time};
}

// Time passes at once whenever nothing is ready to run.
void run_to_end(SealedWorld& world, const TaskResult& result) {
  Scheduler& scheduler = world.vm().scheduler();
  for (scheduler.run_slice(); result.is_waiting(); scheduler.run_slice()) {
    const std::optional<Microseconds> due = scheduler.next_due();
    if (due == 0 || scheduler.await_job()) {
      continue;
    }
    if (!due) {
      throw Failure("the code waits for something that cannot happen in a copy of the past");
    }
    world.clock().advance(*due);
  }
}

}  // namespace

void run_in_stopped_world(const Settings& settings, std::string_view code,
                          const std::function<void(const TaskResult&)>& use_result) {
  QuietLog log;
  BackupArchive archive(settings, log);
  Daemon daemon(settings, archive, log);
  TaskResult result;
  start_operator_code(daemon.world(), daemon.vm(), code, [&](const TaskResult& ended) {
    result = ended;
    daemon.vm().scheduler().end_slice();
  });
  daemon.run_until([&result] { return !result.is_waiting(); });
  daemon.close();
  use_result(result);
}

void run_in_past_world(const Settings& settings, std::string_view time, std::string_view code,
                       const std::function<void(const TaskResult&)>& use_result) {
  const auto [image, date] = load_past(settings, time);
  std::cerr << "As of " << format_time(date) << ":\n";
  QuietLog log;
  SealedWorld world(*image.world, log, date * (kMicrosecondsPerSecond / kSecondMs));
  world.vm().scheduler().restore(image.tasks, image.records);
  world.vm().load_options();
  world.vm().scheduler().hold_all_tasks();
  image.world->journal().track_changes(true);
  TaskResult result;
  bool has_changed = false;
  start_operator_code(*image.world, world.vm(), code, [&](const TaskResult& ended) {
    result = ended;
    has_changed = image.world->journal().is_dirty() || image.world->journal().has_changes();
    world.vm().scheduler().end_slice();
  });
  run_to_end(world, result);
  use_result(result);
  if (has_changed) {
    std::cerr << "What the code changed was in a copy, and is not kept.\n";
  }
}

void settle_stopped_world(const Settings& settings) {
  QuietLog log;
  BackupArchive archive(settings, log);
  Daemon(settings, archive, log).close();
}

}  // namespace mood
