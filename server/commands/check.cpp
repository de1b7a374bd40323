// `mood check`: verifies a world file, from SQLite's pages up to its verbs and tasks.
#include <iostream>

#include "db/loading/world_reader.h"
#include "db/store/snapshot.h"
#include "db/store/world_file.h"
#include "db/value/print.h"
#include "db/world/verbs.h"
#include "parser/syntax/parser.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/hosting/catalog.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"
#include "vm/runtime/routine.h"

namespace mood {
namespace {

using Problems = std::vector<std::string>;

void check_verbs_of(const Object& object, Text text, const BuiltinTable& builtins,
                    Problems& problems) {
  for (const Verb& verb : verbs_of(object)) {
    std::vector<Diagnostic> errors;
    if (verb.source.is(Type::Str) &&
        !make_routine(verb.source, {.verb_names = verb.names}, text, builtins, errors)) {
      problems.push_back(to_display(object.reference()) + ':' + to_display(verb.names) +
                         " does not compile: " + errors.front().explained());
    }
  }
}

void check_verbs(const World& world, const BuiltinTable& builtins, const Progress& progress,
                 Problems& problems) {
  const Int last = number(world.max_object());
  for (Int id = 0; id <= last; ++id) {
    const Object* object = world.find(ObjId{id});
    if (object == nullptr) {
      continue;
    }
    check_verbs_of(*object, world.text(), builtins, problems);
    if (progress) {
      progress("compiling verbs", static_cast<std::uint64_t>(id), static_cast<std::uint64_t>(last));
    }
  }
  for (const Object* object : all_anonymous(world)) {
    check_verbs_of(*object, world.text(), builtins, problems);
  }
}

// A log that collects each error as a problem, and ignores everything else.
class ProblemLog final : public Log {
 public:
  explicit ProblemLog(Problems& problems) : problems_(problems) {}

  void write(Severity severity, std::string_view message) override {
    if (severity == Severity::Error) {
      problems_.emplace_back(message);
    }
  }

 private:
  Problems& problems_;
};

Snapshot::Findings check_file(const std::string& world, const Progress& progress) {
  Snapshot snapshot(world);
  if (snapshot.log_fault().empty()) {
    return snapshot.check(progress);
  }
  Snapshot::Findings found;
  try {
    found = snapshot.check(progress);
  } catch (const StoreError& error) {
    found.problems.emplace_back(error.what());
  }
  found.problems.insert(found.problems.begin(), snapshot.log_fault());
  return found;
}

int run_check(const Arguments& arguments) {
  const std::string& world = arguments.settings.world;
  const bool accepts = arguments.has("--accept");
  if (accepts && is_world_in_use(world)) {
    throw Failure(world + " is in use by a server; stop it before accepting edits");
  }
  Console console;
  auto [problems, image, edits] = check_file(world, console.progress());
  if (image.world) {
    ProblemLog log(problems);
    Catalog catalog(log, image.world.get());
    check_verbs(*image.world, catalog.builtins(), console.progress(), problems);
    catalog.try_tasks(image);
  }
  console.clear_progress();
  for (const Problems* sentences : {&edits, &problems}) {
    for (const std::string& sentence : *sentences) {
      std::cout << escape_for_log(sentence) << '\n';
    }
  }
  if (!problems.empty()) {
    throw Failure(world + " has " + counted(problems.size() + edits.size(), "problem") +
                  (accepts ? "; nothing was accepted" : ""));
  }
  if (!edits.empty() && !accepts) {
    throw Failure(world + " has " + counted(edits.size(), "problem") +
                  "; if these are edits that you meant to make, run `mood check --accept`");
  }
  if (!edits.empty()) {
    accept_hand_edits(world);
    std::cout << "Accepted these edits.\n";
  }
  std::cout << world << " is sound: " << describe_size(image) << ".\n";
  return 0;
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .summary = "Verify a world's file, checksums, hierarchy, references, verbs and tasks.",
      .settings = {"world"},
      .parameters = {{"--accept", Parameter::Kind::Switch,
                      "Take rows that were edited by hand as they are, if all else is sound."}},
      .examples = {"mood check --world w.sqlite", "mood check --world w.sqlite --accept"},
      .run = run_check,
  };
}

}  // namespace mood
