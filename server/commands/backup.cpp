// `mood backup`: a consistent copy of a world file, served or not.
#include <iostream>

#include "db/files/standard_stream.h"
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
  Snapshot(arguments.settings.world).warning_to(console).back_up(destination, console.progress());
  console.clear_progress();
  std::cout << "Backed up " << arguments.settings.world << " to " << destination << ".\n";
  return 0;
}

}  // namespace

Command backup_command() {
  return {
      .name = "backup",
      .summary = "Copy a world to a new world file, even while it is served.",
      .settings = {"world"},
      .parameters = {{"DEST", Parameter::Kind::Required, "The copy, which must not exist yet."}},
      .examples = {"mood backup --world w.sqlite before-upgrade.sqlite"},
      .run = run_backup,
  };
}

}  // namespace mood
