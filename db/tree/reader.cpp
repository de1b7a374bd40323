#include "db/tree/reader.h"

#include <algorithm>
#include <map>
#include <unordered_set>
#include <utility>

#include "db/files/encoding.h"
#include "db/files/input_file.h"
#include "db/tree/directory.h"
#include "db/tree/linker.h"
#include "db/tree/notation.h"
#include "db/tree/object_reader.h"
#include "db/tree/tasks_file.h"

namespace mood::tree {
namespace {

// Where a tree's files come from.
struct Source {
  std::string prefix;  // Put before each file's name in messages.
  std::vector<std::string> names;
  std::function<std::string(const std::string& name)> load;
};

// What world.moo says.
struct Settings {
  StringMode mode = StringMode::Utf8;
  const Dialect* dialect = &toaststunt_dialect();
  ObjId max_object = kNothing;
  std::vector<ObjId> player_order;
};

const Dialect& read_dialect(Scanner& scanner) {
  for (const Dialect* dialect : all_dialects()) {
    if (scanner.accept(name_of(*dialect))) {
      return *dialect;
    }
  }
  scanner.fail_expecting(dialect_names());
}

Settings read_settings(Scanner scanner) {
  scanner.next_statement();
  scanner.expect(kFormatKeyword);
  if (const Int format = scanner.integer(); format != kFormat) {
    scanner.fail("tree format " + std::to_string(format) + " is unknown; this mood reads format " +
                 std::to_string(kFormat));
  }
  Settings settings;
  for (scanner.end_statement(); scanner.next_statement(); scanner.end_statement()) {
    if (scanner.accept("strings")) {
      if (scanner.accept("bytes")) {
        settings.mode = StringMode::Bytes;
      } else if (!scanner.accept("utf8")) {
        scanner.fail_expecting("`utf8' or `bytes'");
      }
    } else if (scanner.accept("dialect")) {
      settings.dialect = &read_dialect(scanner);
    } else if (scanner.accept("max_object")) {
      settings.max_object = read_object_number(scanner, number(kNothing));
    } else if (scanner.accept("player_order")) {
      settings.player_order = scanner.objects();
    } else {
      scanner.fail_expecting("`strings', `dialect', `max_object' or `player_order'");
    }
  }
  return settings;
}

void read_waif(Scanner& scanner, WorldBuilder& builder, std::unordered_set<Int>& seen) {
  scanner.expect("waif");
  const Int id = scanner.integer();
  if (id < 1 || !seen.insert(id).second) {
    scanner.fail("each waif needs a number of its own, from 1");
  }
  scanner.expect("class");
  const ObjId class_id = scanner.object();
  scanner.expect("owner");
  const ObjId owner = scanner.object();
  builder.add_waif(static_cast<std::uint64_t>(id), class_id, owner, scanner.accept("finalized"));
  for (scanner.end_statement(); scanner.next_statement() && scanner.accept("set");
       scanner.end_statement()) {
    const Value name = scanner.name();
    scanner.expect("=");
    builder.set_waif_property(static_cast<std::uint64_t>(id), name.view(), scanner.value());
  }
}

class TreeReader {
 public:
  TreeReader(const Source& source, const ReadOptions& options, Log& log, WholeWorld& whole)
      : source_(source), options_(options), log_(log), whole_(whole), builder_(*whole.world) {}

  void read(const Settings& settings) {
    builder_.set_max_object(settings.max_object);
    for (std::size_t done = 1; const std::string& name : source_.names) {
      read_file(name);
      if (options_.progress &&
          (done % kTreeProgressInterval == 0 || done == source_.names.size())) {
        options_.progress("Reading files", done, source_.names.size());
      }
      ++done;
    }
    for (const auto& [id, place] : waif_uses_) {
      if (!waifs_.contains(id)) {
        throw FileError(place,
                        "waif " + std::to_string(id) + " is not in " + std::string(kWaifsFile));
      }
    }
    link_objects(drafts_, settings.player_order, *whole_.world, builder_, log_);
  }

 private:
  void read_file(const std::string& name) {
    const std::string file = source_.prefix + name;
    std::string text = source_.load(name);
    if (options_.digest != nullptr) {
      options_.digest->add(name, text);
    }
    if (whole_.world->text().mode() == StringMode::Utf8) {
      text = convert_to_utf8(std::move(text), options_.encoding, file, log_);
    }
    Scanner scanner(text, file, whole_.world->text(), &builder_);
    try {
      if (name == kTasksFile) {
        read_tasks_file(scanner, whole_);
      } else if (name == kWaifsFile) {
        while (scanner.next_statement()) {
          read_waif(scanner, builder_, waifs_);
        }
      } else if (name != kWorldFile) {
        drafts_.push_back(read_object(scanner, *whole_.world, builder_, options_.check_program));
      }
    } catch (const InconsistentWorld& mistake) {
      scanner.fail(mistake.what());
    }
    for (const auto& [id, line] : scanner.waif_uses()) {
      waif_uses_.emplace(id, locate(file, line));
    }
  }

  const Source& source_;
  const ReadOptions& options_;
  Log& log_;
  WholeWorld& whole_;
  WorldBuilder builder_;
  std::vector<ObjectDraft> drafts_;
  std::unordered_set<Int> waifs_;         // The ids that waifs.moo defines.
  std::map<Int, std::string> waif_uses_;  // The file and line that first refer to each waif.
};

WholeWorld read_tree(const Source& source, const ReadOptions& options, Log& log) {
  const std::string world_file = source.prefix + std::string(kWorldFile);
  if (std::ranges::count(source.names, kWorldFile) == 0) {
    throw FileError(world_file, "this file is missing, so the directory is not a world's tree");
  }
  const Settings settings =
      read_settings(Scanner(source.load(std::string(kWorldFile)), world_file));
  WholeWorld whole{
      std::make_unique<World>(options.utf8 ? StringMode::Utf8 : settings.mode,
                              options.dialect != nullptr ? *options.dialect : *settings.dialect)};
  try {
    TreeReader(source, options, log, whole).read(settings);
  } catch (const InconsistentWorld& mistake) {
    throw FileError(source.prefix.empty() ? "." : source.prefix, mistake.what());
  }
  return whole;
}

}  // namespace

WholeWorld read_directory(const std::string& path, const ReadOptions& options, Log& log) {
  refuse_interrupted_export(path);
  const std::string prefix = path.ends_with('/') ? path : path + "/";
  const auto load = [&](const std::string& name) { return read_input_file(prefix + name); };
  return read_tree({prefix, list_tree_files(path), load}, options, log);
}

WholeWorld read_files(std::span<const TreeFile> files, const ReadOptions& options, Log& log) {
  std::map<std::string, std::string_view> texts;
  Source source{.load = [&](const std::string& name) {
    return clean_input(std::string(texts.at(name)), name);
  }};
  for (const auto& [name, text] : files) {
    if (is_tree_file(name) && texts.emplace(name, text).second) {
      source.names.emplace_back(name);
    }
  }
  return read_tree(source, options, log);
}

}  // namespace mood::tree
