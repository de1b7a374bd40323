// `mood restore`: brings back a backup, or the whole world or one object as it once was.
#include <filesystem>
#include <iostream>
#include <optional>

#include "db/files/standard_stream.h"
#include "db/store/history/moment_clock.h"
#include "db/store/history/past.h"
#include "db/store/restoring.h"
#include "db/store/side_files.h"
#include "db/store/world_file.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/remote.h"
#include "server/commands/restore_object.h"
#include "server/commands/world_names.h"
#include "server/daemon/death_file.h"
#include "server/history/restoring/request.h"
#include "server/process/failure.h"

namespace mood {
namespace {

// A verb that does not compile, or a task that cannot go on, is no reason to refuse: the world that
// was backed up had it too, and was served.
void refuse_damaged_backup(const std::string& backup, const Snapshot::Findings& found,
                           const std::string& upshot) {
  const std::size_t count = found.problems.size() + found.edits.size();
  if (count > 0) {
    const std::string& first = (found.problems.empty() ? found.edits : found.problems).front();
    throw Failure(backup + " has " + counted(count, "problem") + ", " + upshot +
                  "; `mood check` lists them. The first: " + first);
  }
}

int run_restore_backup(const Arguments& arguments) {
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
    refuse_damaged_backup(backup, found, "so nothing was restored");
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

// The snapshot is let go of before the copy is checked, since it makes a server's log grow.
Moment copy_past(const Arguments& arguments, Console& console) {
  Snapshot snapshot(arguments.settings.world);
  const Moment moment =
      When(arguments.text("--at"), system_time()).moment(snapshot.warning_to(console).past());
  snapshot.back_up_at(moment, arguments.text("--to"), console.progress());
  return moment;
}

int run_restore_to_file(const Arguments& arguments) {
  const std::string copy = arguments.text("--to");
  if (copy == kStandardStream) {
    throw Failure("--to must name a file, not standard output");
  }
  refuse_reserved_name(copy);
  Console console;
  const Moment moment = copy_past(arguments, console);
  const Snapshot::Findings found = Snapshot(copy).check(console.progress());
  console.clear_progress();
  refuse_damaged_backup(copy, found, "so it was written but should not be served");
  std::cout << "Wrote " << arguments.settings.world << " as it was at " << format_time(moment.time)
            << " to " << copy << ": " << describe_size(found.image) << ".\n"
            << "To put it in the world's place, stop the server and run: "
            << restore_command_line(arguments) << " --from " << shell_word(copy) << '\n';
  return 0;
}

// What is senseless about the flags that were given, if anything.
std::optional<std::string> fault_in_flags(const Arguments& arguments) {
  const auto has = [&](std::string_view flag) { return arguments.has(flag); };
  if (has("--from") && (has("--at") || has("--to") || has("--object"))) {
    return "--from puts a whole backup in place, and cannot go with --at, --to or --object; to "
           "read a backup's own history, name it with --world";
  }
  if (has("--to") && has("--object")) {
    return "give --to for the whole world or --object for one object, not both";
  }
  if (!has("--from") && has("--at") != (has("--to") || has("--object"))) {
    return has("--at") ? "--at needs --object OBJECT, or --to FILE for the whole world"
                       : "say what time to go back to, with --at TIME";
  }
  if (!has("--from") && !has("--at")) {
    return "give --from BACKUP, or --at TIME with --object OBJECT or --to FILE";
  }
  for (const std::string flag : {"--dry-run", "--json", "--new", "--replace", "--remove",
                                 "--parent", "--location", "--owner"}) {
    if (has(flag) && !has("--object")) {
      return flag + " goes only with --object";
    }
  }
  const bool is_part = arguments.text("--object").find_first_of(".:") != std::string::npos;
  RestoreRequest request{
      .subject = {.part = is_part ? Subject::Part::Property : Subject::Part::Whole},
      .when = When("", 0),
      .options = {.as_new = has("--new"), .replace = has("--replace"), .remove = has("--remove")}};
  if (has("--parent")) {
    request.options.parents.emplace();
  }
  if (has("--location")) {
    request.options.location = kNothing;
  }
  try {
    request.check_options();
  } catch (const RestoreRefusal& refusal) {
    return refusal.what();
  }
  return std::nullopt;
}

int run_restore(const Arguments& arguments) {
  if (const std::optional<std::string> fault = fault_in_flags(arguments)) {
    std::cerr << "mood: " << *fault << '\n';
    return kExitUsage;
  }
  if (arguments.has("--from")) {
    return run_restore_backup(arguments);
  }
  return arguments.has("--to") ? run_restore_to_file(arguments) : run_restore_object(arguments);
}

}  // namespace

Command restore_command() {
  using Kind = Parameter::Kind;
  return {
      .name = "restore",
      .summary = "Bring back an object or the whole world as it was, or put a backup in place.",
      .settings = remote_settings(),
      .parameters =
          {{"--at", Kind::Optional, "The time to go back to, such as 21:30 or '10 minutes ago'.",
            "TIME"},
           {"--object", Kind::Optional,
            "Put back '#12', '#12.property' or '#12:verb', served or not.", "OBJECT"},
           {"--dry-run", Kind::Switch, "Show what would change, and change nothing."},
           json_parameter(),
           {"--new", Kind::Switch, "Restore the object under a new number."},
           {"--replace", Kind::Switch, "Restore it over another object that has its number."},
           {"--remove", Kind::Switch, "Recycle or delete it if it did not exist then."},
           {"--parent", Kind::Repeated, "Give it this parent in place of those it had.", "OBJECT"},
           {"--location", Kind::Optional, "Put it here in place of where it was.", "OBJECT"},
           {"--owner", Kind::Optional, "Stands in for every owner that is gone.", "OBJECT"},
           {"--to", Kind::Optional, "Write the whole world as it was to this new file.", "FILE"},
           {"--from", Kind::Optional, "Put this backup, once checked, in a stopped world's place.",
            "BACKUP"}},
      .examples = {"mood restore --world w.sqlite --at '10 minutes ago' --object '#12' --dry-run",
                   "mood restore --world w.sqlite --at 21:30 --object '$room:look'",
                   "mood restore --world w.sqlite --at 2h --to earlier.sqlite",
                   "mood restore --world w.sqlite --from backups/w-20260131T235959Z.sqlite"},
      .run = run_restore,
      .allows_missing_world = true,
  };
}

}  // namespace mood
