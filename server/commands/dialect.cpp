// `mood dialect`: shows a world's dialect, or changes it.
#include <iostream>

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

std::string title_of(const Difference& row) {
  return std::string(row.subject) + ": " + row.before + " -> " + row.after;
}

void show_findings(const std::string& heading, const std::vector<porting::Finding>& findings) {
  if (!findings.empty()) {
    std::cout << heading << '\n';
    for (const auto& [place, what] : findings) {
      std::cout << "  " << escape_for_log(place) << ": " << escape_for_log(what) << '\n';
    }
    std::cout << '\n';
  }
}

void show_effects(const std::string& path, const Dialect& after, Console& console) {
  const WorldImage image = Snapshot(path).warning_to(console).load(console.progress());
  console.clear_progress();
  World& world = *image.world;
  const std::vector<Difference> rows = differences_between(world.dialect(), after);
  const porting::AffectedVerbs verbs = porting::affected_verbs(world, after, rows);
  std::cout << "What the change from " << name_of(world.dialect()) << " to " << name_of(after)
            << " may affect:\n\n";
  for (std::size_t index = 0; index < rows.size(); ++index) {
    show_findings(title_of(rows[index]), verbs.by_difference[index]);
  }
  show_findings("Verbs that would be read otherwise:", verbs.misread);
  show_findings("Properties:", porting::affected_properties(world, after));
  std::cout << "Any verb, since no search can find these:\n";
  for (const Difference& row : rows) {
    if (row.signs.empty()) {
      std::cout << "  " << title_of(row) << '\n';
    }
  }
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
