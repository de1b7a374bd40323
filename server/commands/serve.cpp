// `mood serve`: runs a world for its players.
#include <algorithm>
#include <filesystem>

#include "db/store/world_file.h"
#include "server/checkpoints/backup_archive.h"
#include "server/commands/command.h"
#include "server/commands/passwords.h"
#include "server/commands/starter_files.h"
#include "server/daemon/daemon.h"
#include "server/daemon/signals.h"
#include "server/hosting/notes.h"
#include "server/process/fatal_signals.h"
#include "server/process/server_log.h"
#include "vm/classic/import.h"

namespace mood {
namespace {

void create_starter_world(const Settings& settings, Log& log) {
  create_world_file(settings.world, WorldImage{import_tree(starter_files(), {}, log)});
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
  ServerLog log(arguments.settings.log);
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
  };
}

}  // namespace mood
