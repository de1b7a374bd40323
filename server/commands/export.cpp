// `mood export`: a world file, served or not, becomes a textdump or a tree.
#include "vm/classic/export.h"

#include "db/dialect/differences.h"
#include "db/files/standard_stream.h"
#include "db/store/snapshot.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/destination.h"
#include "server/commands/export_record.h"

namespace mood {
namespace {

// `format` is the word given to --format, which may be the name of a server's dialect.
void warn_of_other_server(const Dialect& own, const std::string& format, Log& log) {
  if (const Dialect* other = find_dialect(format); other != nullptr && other != &own) {
    log.warning(
        ("the world's dialect is " + std::string(own.name) + ", so it may behave differently on ")
            .append(other->server));
  }
}

int run_export(const Arguments& arguments) {
  const std::string destination = arguments.text("DEST");
  const std::string& world = arguments.settings.world;
  const ExportFormat format = format_of(arguments);
  check_destination(destination, format);
  Console console;
  const WorldImage image = Snapshot(world).warning_to(console).load(console.progress());
  const ExportRecord record(world, image.notes);
  const ExportGuard guard{[&](const std::string& digest) { return record.knows(digest); }, console};
  const std::vector<std::string> digests =
      export_world(image.view(), destination, {format, console.progress(), &guard}, console);
  warn_of_other_server(image.world->dialect(), arguments.text("--format"), console);
  try {
    record.add(destination, digests);
  } catch (const std::runtime_error& error) {
    console.warning(
        error.what() +
        std::string(
            "; the export is whole, but the next one will not know it, and will keep it aside"));
  }
  // This goes to standard error, because the export itself may be going to standard output.
  console.info("Exported " + world + " to " + output_name(destination) + ": " +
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
                      "The file, - for standard output, or a tree's folder. Unless what is there "
                      "is this world's own unedited export, it is kept as DEST.aside-N."},
                     format_parameter()},
      .examples = {"mood export --world w.sqlite world.db",
                   "mood export --world w.sqlite - | gzip > world.db.gz",
                   "mood export --world w.sqlite --format lambdamoo back.db",
                   "mood export --world w.sqlite --format tree world/"},
      .run = run_export,
  };
}

}  // namespace mood
