#include "server/classic/store_choice.h"

#include <algorithm>
#include <filesystem>

#include "db/store/snapshot.h"
#include "db/store/store.h"
#include "db/store/world_file.h"
#include "server/classic/dump_digest.h"
#include "server/hosting/catalog.h"
#include "server/hosting/notes.h"
#include "server/process/failure.h"
#include "vm/classic/import.h"

namespace mood {
namespace {

// What an existing store's notes say about which dumps it came from and wrote.
class Provenance {
 public:
  explicit Provenance(const std::string& store) : notes_(Snapshot(store).notes()) {}
  Provenance() = default;

  // Whether some dump holds everything in the store, as it does after a clean shutdown.
  bool is_complete() const {
    const auto note = notes_.find(kCompleteDumpNote);
    return note != notes_.end() && note->second.is_true();
  }
  // Whether the dump with this digest holds everything in the store.
  bool is_all_in(const std::string& digest) const {
    return is_complete() && is_digest(notes_.find(kCompleteDumpNote)->second, digest);
  }
  // Whether the store began from the dump with this digest, or wrote it recently.
  bool knows(const std::string& digest) const {
    const auto note = notes_.find(kKnownDumpsNote);
    return note != notes_.end() && note->second.is(Type::List) &&
           std::ranges::any_of(note->second.as_list().items(),
                               [&](const Value& known) { return is_digest(known, digest); });
  }

 private:
  static bool is_digest(const Value& value, const std::string& digest) {
    return !digest.empty() && value.is(Type::Str) && value.view() == digest;
  }

  Notes notes_;
};

// A store that cannot be read is an error unless --fresh was given, because quietly going back to
// the dump would hide that later work is lost.
Provenance read_provenance(const ClassicOptions& options) {
  try {
    return Provenance(options.settings.world);
  } catch (const StoreError& error) {
    if (!options.fresh) {
      throw Failure(error.what() + ("; --fresh moves it aside and starts from " + options.input));
    }
    return {};
  }
}

WorldImage read_input(const ClassicOptions& options, const std::string& digest, Log& log) {
  log.info("LOADING: " + options.input);
  Catalog catalog(log);
  ImportOptions how{.dialect = options.dialect, .is_builtin = catalog.name_test()};
  how.waif_type = options.waif_type.value_or(how.waif_type);
  WorldImage image{import_world(options.input, how, log)};
  image.notes[kImportedFromNote] = options.input;
  image.notes[kKnownDumpsNote] = Value::list_of({digest});
  image.notes[kCompleteDumpNote] = digest;
  return image;
}

// Deletes the old store if the input or output dump holds all of it, and otherwise moves it aside.
void clear_away(const ClassicOptions& options, const Provenance& old, const std::string& digest,
                Log& log) {
  const std::string& store = options.settings.world;
  if (old.is_complete() && (old.is_all_in(digest) || old.is_all_in(dump_digest(options.output)))) {
    remove_world_file(store);
    log.info("HISTORY: it begins again, since " + store + " was made afresh from " + options.input);
    return;
  }
  log.warning("LOADING: " + store + " may hold work that is in no dump; moved it to " +
              move_world_file_aside(store).string());
}

// Makes the store from the input, unless the one that is there is to be used.
void choose_store(const ClassicOptions& options, Log& log) {
  const std::string& store = options.settings.world;
  const std::string digest = dump_digest(options.input);
  const bool exists = std::filesystem::exists(store);
  const Provenance old = exists ? read_provenance(options) : Provenance();
  if (!options.fresh && old.is_all_in(digest)) {
    log.info("LOADING: " + store + ", which holds the same world as " + options.input);
    return;
  }
  if (!options.fresh && !old.is_complete() && old.knows(digest)) {
    log.warning("RECOVERING: the last run ended without a dump; carrying on from " + store +
                ", which is newer than " + options.input + " (--fresh goes back to the dump)");
    return;
  }
  // The old store stays as it is until the dump has proved readable.
  const WorldImage image = read_input(options, digest, log);
  if (exists) {
    clear_away(options, old, digest, log);
  }
  create_world_file(store, image);
  log.info("LOADING: " + options.input + " done, will dump new database on " + options.output);
}

}  // namespace

void prepare_store(const ClassicOptions& options, Log& log) {
  choose_store(options, log);
  const std::string& path = options.settings.world;
  const Dialect& stored = Snapshot(path).dialect();
  const Dialect& wanted = options.dialect != nullptr ? *options.dialect : stored;
  if (&wanted != &stored) {
    Store(path, {}, log).change_dialect(wanted);
  }
  log.info("LOADING: the dialect is " + std::string(name_of(wanted)));
}

}  // namespace mood
