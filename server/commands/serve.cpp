// `mood serve`: runs a world for its players.
#include <algorithm>
#include <filesystem>

#include "db/store/side_files.h"
#include "db/store/world_file.h"
#include "server/checkpoints/backup_archive.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/export_record.h"
#include "server/commands/passwords.h"
#include "server/commands/start_check.h"
#include "server/commands/starter_files.h"
#include "server/commands/world_names.h"
#include "server/daemon/daemon.h"
#include "server/daemon/signals.h"
#include "server/hosting/notes.h"
#include "server/process/fatal_signals.h"
#include "server/process/server_log.h"
#include "vm/classic/import.h"

namespace mood {
namespace {

void warn_of_near_name(const Settings& settings, Log& log) {
  const std::optional<std::string> near = near_world(settings.world);
  if (!near) {
    return;
  }
  const std::string warning =
      settings.world + " does not exist, so a new world is being made; did you mean " + *near + '?';
  log.warning("STARTING: " + warning);
  // Whoever made the slip is looking at standard error, wherever the log goes.
  if (!settings.log.file.empty() || settings.log.level == Settings::LogLevel::Error) {
    Console().warning(warning);
  }
}

void create_starter_world(const Settings& settings, Log& log) {
  warn_of_near_name(settings, log);
  if (is_name_taken(side_file(settings.world, "-wal"))) {
    log.warning("STARTING: " + settings.world +
                " does not exist, but its write-ahead log does, so a " +
                "world may have been deleted or moved without it. The log is kept as " +
                set_orphaned_log_aside(settings.world).string());
  }
  WorldImage image{import_tree(starter_files(), {}, log)};
  give_identity(image.notes);
  create_world_file(settings.world, image);
  log.info("STARTING: made the starter world in " + settings.world);
  give_first_password(settings, log);
}

void warn_of_open_wizard(Store& store, const ListenPlan& plan, Log& log) {
  if (store.note(kImportedFromNote) != nullptr && !std::ranges::all_of(plan, is_loopback)) {
    log.warning(
        "LISTEN: this imported world is open beyond loopback. Stock cores have a wizard with no "
        "password: make sure that every wizard here has one.");
  }
}

void serve(const Arguments& arguments, const ListenPlan& plan, ServerLog& log) {
  Settings settings = arguments.settings;
  report_fatal_signals(log.descriptor(), {});
  if (!std::filesystem::exists(settings.world)) {
    create_starter_world(settings, log);
  }

  BackupArchive archive(settings, log);
  Daemon daemon(settings, archive, log);
  if (arguments.has("--hold-tasks")) {
    daemon.hold_all_tasks();
  }
  handle_common_signals(daemon, settings, log);
  reload_at_hangup(daemon, settings, arguments.source, log);
  warn_of_open_wizard(daemon.store(), plan, log);
  daemon.listen(plan, Daemon::Need::Every);
  daemon.serve();
  daemon.close();
}

int run_serve(const Arguments& arguments) {
  hold_signals_until_handled();
  refuse_second_server(arguments.settings.world);
  const ListenPlan plan = plan_listeners(arguments.settings);
  const Doubts doubts = check_start(arguments.settings, plan);
  ServerLog log(arguments.settings.log);
  for (const std::string& doubt : doubts) {
    log.warning("STARTING: " + doubt);
  }
  try {
    serve(arguments, plan, log);
  } catch (const std::exception& error) {
    log.copy_last_words(error.what());
    throw;
  }
  return 0;
}

}  // namespace

Command serve_command() {
  return {
      .name = "serve",
      .summary = "Serve a world, making the starter world if there is none.",
      .settings = {""},
      .parameters = {{"--hold-tasks", Parameter::Kind::Switch,
                      "Start with every stored task held, until `mood release` or `mood kill`."}},
      .examples = {"mood serve", "mood serve --world w.sqlite --bind 0.0.0.0 --port 8888",
                   "mood serve --config /etc/mood/mood.toml"},
      .run = run_serve,
      .allows_missing_world = true,
  };
}

}  // namespace mood
