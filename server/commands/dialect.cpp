// `mood dialect`: shows a world's dialect, or changes it.
#include <iostream>
#include <utility>

#include "db/store/snapshot.h"
#include "db/store/store.h"
#include "db/store/world_file.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/stopped_world.h"
#include "server/hosting/typed_dialect.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"
#include "vm/porting/dialect_change.h"

namespace mood {

namespace {

void show_differences(std::span<const Difference> differences) {
  for (const Difference& row : differences) {
    std::cout << "  " << row.subject << ": " << row.before << " -> " << row.after << " [";
    for (const char* separator = ""; const std::string_view sign : row.signs) {
      std::cout << std::exchange(separator, " ") << sign << (sign.ends_with('(') ? ")" : "");
    }
    std::cout << (row.signs.empty() ? "any verb]\n" : "]\n");
  }
}

void show_findings(const std::string& heading, const std::vector<porting::Finding>& findings) {
  std::cout << '\n' << heading << (findings.empty() ? " none\n" : "\n");
  for (const auto& [place, what] : findings) {
    std::cout << "  " << escape_for_log(place) << ": " << escape_for_log(what) << '\n';
  }
}

void show_effects(const std::string& path, const Dialect& after, Console& console) {
  const WorldImage image = Snapshot(path).warning_to(console).load(console.progress());
  console.clear_progress();
  World& world = *image.world;
  const std::vector<Difference> differences = differences_between(world.dialect(), after);
  std::cout << "From " << name_of(world.dialect()) << " to " << name_of(after) << ":\n";
  show_differences(differences);
  show_findings("Verbs that may be affected:", porting::affected_verbs(world, after, differences));
  show_findings("Properties that may be affected:", porting::affected_properties(world, after));
  std::cout << '\n';
}

int run_dialect(const Arguments& arguments) {
  const std::string& world = arguments.settings.world;
  if (!arguments.has("NAME")) {
    std::cout << name_of(Snapshot(world).dialect()) << '\n';
    return 0;
  }
  const Dialect& after = dialect_typed_as(arguments.text("NAME"));
  const Dialect& before = Snapshot(world).dialect();
  if (&before == &after) {
    std::cout << "The dialect of " << world << " is " << name_of(after) << " already.\n";
    return 0;
  }
  const bool is_trial = arguments.has("--dry-run");
  if (!is_trial && is_world_in_use(world)) {
    throw Failure(world + " is in use by a server; stop it first. --dry-run works while it runs");
  }
  Console console;
  show_effects(world, after, console);
  if (is_trial) {
    std::cout << "Nothing was changed.\n";
    return 0;
  }
  std::cout.flush();
  Store(world, {}, console).change_dialect(after);
  settle_stopped_world(arguments.settings);
  std::cout << "The dialect of " << world << " is " << name_of(after) << ". `mood dialect "
            << name_of(before) << "` changes it back.\n";
  return 0;
}

}  // namespace

Command dialect_command() {
  return {
      .name = "dialect",
      .summary = "Show which older server a world follows, or change that.",
      .settings = {"world"},
      .parameters = {{"NAME", Parameter::Kind::Optional,
                      "lambdamoo, stunt or toaststunt. The verbs that the change may affect are "
                      "listed first."},
                     {"--dry-run", Parameter::Kind::Switch, "Only list them."}},
      .examples = {"mood dialect --world w.sqlite",
                   "mood dialect --world w.sqlite toaststunt --dry-run",
                   "mood dialect --world w.sqlite toaststunt"},
      .run = run_dialect,
  };
}

}  // namespace mood
