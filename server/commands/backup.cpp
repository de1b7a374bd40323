// `mood backup`: a consistent copy of a world file, served or not.
#include <iostream>

#include "db/files/standard_stream.h"
#include "db/store/history/moment_clock.h"
#include "db/store/snapshot.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/world_names.h"
#include "server/process/failure.h"

namespace mood {
namespace {

int run_backup(const Arguments& arguments) {
  const std::string destination = arguments.text("DEST");
  if (destination == kStandardStream) {
    throw Failure(
        "a backup must be a file, not standard output; `mood export -` writes a textdump there");
  }
  refuse_reserved_name(destination);
  Console console;
  const bool has_past = arguments.settings.backup.history && !arguments.has("--no-history");
  if (Snapshot snapshot(arguments.settings.world); has_past) {
    snapshot.warning_to(console).back_up(destination, console.progress());
  } else {
    snapshot.warning_to(console).back_up_present(destination, system_time(), console.progress());
  }
  console.clear_progress();
  std::cout << "Backed up " << arguments.settings.world << " to " << destination
            << (has_past ? ".\n" : ", without its history.\n");
  return 0;
}

}  // namespace

Command backup_command() {
  return {
      .name = "backup",
      .summary = "Copy a world to a new world file, even while it is served.",
      .settings = {"world", "backup.history"},
      .parameters = {{"DEST", Parameter::Kind::Required, "The copy, which must not exist yet."},
                     {"--no-history", Parameter::Kind::Switch,
                      "Leave the world's past out of the copy."}},
      .examples = {"mood backup --world w.sqlite before-upgrade.sqlite",
                   "mood backup --world w.sqlite --no-history to-share.sqlite"},
      .run = run_backup,
  };
}

}  // namespace mood
