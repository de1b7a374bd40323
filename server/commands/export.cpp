// `mood export`: a world file, served or not, becomes a textdump or a tree.
#include "vm/classic/export.h"

#include "db/store/snapshot.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/destination.h"

namespace mood {
namespace {

int run_export(const Arguments& arguments) {
  const std::string destination = arguments.text("DEST");
  refuse_foreign_file(destination);
  Console console;
  const WorldImage image = Snapshot(arguments.settings.world).load(console.progress());
  const ExportOptions options{.format = format_of(arguments), .progress = console.progress()};
  export_world(image.view(), destination, options, console);
  // This goes to standard error, because the export itself may be going to standard output.
  console.info("Exported " + arguments.settings.world + " to " + destination + ": " +
               describe_size(image) + '.');
  return 0;
}

}  // namespace

Command export_command() {
  return {
      .name = "export",
      .summary = "Write a world as a textdump or a tree, even while it is served.",
      .settings = {"world"},
      .parameters = {{"DEST", Parameter::Kind::Required,
                      "The file, or a tree's folder. An earlier export there is replaced."},
                     format_parameter()},
      .examples = {"mood export --world w.sqlite world.db",
                   "mood export --world w.sqlite --format tree world/"},
      .run = run_export,
  };
}

}  // namespace mood
