// `mood restore`: a backup becomes the world, and the old world is kept aside.
#include <filesystem>
#include <iostream>

#include "db/files/standard_stream.h"
#include "db/store/restoring.h"
#include "db/store/side_files.h"
#include "db/store/world_file.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/world_names.h"
#include "server/daemon/death_file.h"
#include "server/process/failure.h"

namespace mood {
namespace {

// A verb that does not compile, or a task that cannot go on, is no reason to refuse: the world that
// was backed up had it too, and was served.
void refuse_damaged_backup(const std::string& backup, const Snapshot::Findings& found) {
  const std::size_t count = found.problems.size() + found.edits.size();
  if (count > 0) {
    const std::string& first = (found.problems.empty() ? found.edits : found.problems).front();
    throw Failure(backup + " has " + counted(count, "problem") +
                  ", so nothing was restored; `mood check` lists them. The first: " + first);
  }
}

int run_restore(const Arguments& arguments) {
  const std::string backup = arguments.text("--from");
  const std::string& world = arguments.settings.world;
  if (is_world_in_use(world)) {
    throw Failure(world + " is in use by a server; stop it before restoring");
  }
  if (backup == kStandardStream) {
    throw Failure(
        "a backup must be a file, not standard input; `mood import -` reads a textdump there");
  }
  refuse_reserved_name(world);
  Console console;
  std::string size;
  const auto approve = [&](const Snapshot::Findings& found) {
    refuse_damaged_backup(backup, found);
    size = describe_size(found.image);
  };
  const std::filesystem::path aside =
      restore_world_file(world, backup, approve, console.progress());
  // What the old world's server died of says nothing about this one.
  std::error_code ignored;
  std::filesystem::remove(side_file(world, DeathFile::kSuffix), ignored);
  console.clear_progress();
  std::cout << "Restored " << world << " from " << backup << ": " << size << ".\n";
  if (!aside.empty()) {
    std::cout << "The old world is kept as " << aside.string() << ".\n";
  }
  return 0;
}

}  // namespace

Command restore_command() {
  return {
      .name = "restore",
      .summary = "Put a backup in a stopped world's place, and keep the old world aside.",
      .settings = {"world"},
      .parameters = {{"--from", Parameter::Kind::Required,
                      "The backup, which is checked first and left as it is.", "BACKUP"}},
      .examples = {"mood restore --world w.sqlite --from backups/w-20260131T235959Z.sqlite"},
      .run = run_restore,
      .allows_missing_world = true,
  };
}

}  // namespace mood
