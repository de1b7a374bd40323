// `mood import`: a textdump or a tree becomes a world file.
#include "vm/classic/import.h"

#include <filesystem>
#include <iostream>

#include "db/store/world_file.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/hosting/catalog.h"
#include "server/hosting/notes.h"
#include "server/process/failure.h"

namespace mood {
namespace {

int run_import(const Arguments& arguments) {
  const std::string source = arguments.text("SOURCE");
  const std::string& world = arguments.settings.world;
  if (std::filesystem::exists(world)) {
    throw Failure(world + " already exists; import into a new file, or remove it first");
  }
  Console console;
  Catalog catalog(console);
  const ImportOptions options{.utf8 = arguments.has("--utf8"),
                              .encoding = arguments.text("--encoding"),
                              .is_builtin = catalog.name_test(),
                              .progress = console.progress()};
  WorldImage image{import_world(source, options, console)};
  image.notes[kImportedFromNote] = source;
  create_world_file(world, image, console.progress());
  console.clear_progress();
  std::cout << "Imported " << source << " into " << world << ": " << describe_size(image) << ".\n";
  return 0;
}

}  // namespace

Command import_command() {
  return {
      .name = "import",
      .summary = "Make a world file from a textdump or a tree.",
      .settings = {"world"},
      .parameters = {{"SOURCE", Parameter::Kind::Required,
                      "A textdump, which may be gzipped, or a tree's folder."},
                     {"--utf8", Parameter::Kind::Switch,
                      "Count strings by code point. The source must be UTF-8."},
                     {"--encoding", Parameter::Kind::Optional,
                      "Convert to UTF-8 from this code page; implies --utf8.", "NAME"}},
      .examples = {"mood import toastcore.db --world w.sqlite",
                   "mood import old.db --world w.sqlite --encoding CP1252"},
      .run = run_import,
  };
}

}  // namespace mood
