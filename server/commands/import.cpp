// `mood import`: a textdump or a tree becomes a world file.
#include "vm/classic/import.h"

#include <filesystem>
#include <iostream>

#include "db/files/standard_stream.h"
#include "db/store/world_file.h"
#include "db/value/list.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/export_record.h"
#include "server/commands/world_names.h"
#include "server/hosting/catalog.h"
#include "server/hosting/notes.h"
#include "server/hosting/typed_dialect.h"
#include "server/process/failure.h"

namespace mood {
namespace {

void refuse_taken_name(const std::string& world) {
  // This comes first, since a served world's file may have been deleted.
  if (is_world_in_use(world)) {
    throw Failure(world + " is in use by a server; import under another name, with --world");
  }
  refuse_reserved_name(world);
  if (std::filesystem::exists(world)) {
    throw Failure(world + " already exists; import under another name, with --world");
  }
}

int run_import(const Arguments& arguments) {
  const std::string source = arguments.text("SOURCE");
  const std::string& world = arguments.settings.world;
  refuse_taken_name(world);
  Console console;
  Catalog catalog(console);
  tree::TreeDigest tree_digest;
  const ImportOptions options{.utf8 = arguments.has("--utf8"),
                              .encoding = arguments.text("--encoding"),
                              .dialect = arguments.has("--dialect")
                                             ? &dialect_typed_as(arguments.text("--dialect"))
                                             : nullptr,
                              .is_builtin = catalog.name_test(),
                              .progress = console.progress(),
                              .tree_digest = &tree_digest};
  WorldImage image{import_world(source, options, console)};
  image.notes[kImportedFromNote] = input_name(source);
  give_identity(image.notes);
  if (!tree_digest.is_empty()) {
    Value& digests = image.notes[kImportedTreeNote] = Value::list_of();
    for (const std::string& digest : tree_digest.parts()) {
      list_append(digests, digest);
    }
  }
  create_world_file(world, image, console.progress());
  console.clear_progress();
  std::cout << "Imported " << input_name(source) << " into " << world << ": "
            << describe_size(image) << ".\nIts dialect is " << name_of(image.world->dialect())
            << ".\n";
  return 0;
}

}  // namespace

Command import_command() {
  return {
      .name = "import",
      .summary = "Make a world file from a textdump or a tree.",
      .settings = {"world"},
      .parameters =
          {{"SOURCE", Parameter::Kind::Required,
            "A textdump, which may be gzipped; - for one on standard input; or a tree's folder."},
           {"--utf8", Parameter::Kind::Switch,
            "Count strings by code point. The source must be UTF-8."},
           {"--encoding", Parameter::Kind::Optional,
            "Convert to UTF-8 from this code page; implies --utf8.", "NAME"},
           {"--dialect", Parameter::Kind::Optional,
            "lambdamoo, stunt or toaststunt, in place of the one that the source implies.",
            "NAME"}},
      .examples = {"mood import toastcore.db --world w.sqlite",
                   "mood import old.db --world w.sqlite --encoding CP1252",
                   "mood import old.db --world w.sqlite --dialect toaststunt"},
      .run = run_import,
      .allows_missing_world = true,
  };
}

}  // namespace mood
