#include "db/tree/writer.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "db/files/input_file.h"
#include "db/loading/world_reader.h"
#include "db/tree/directory.h"
#include "db/tree/literal.h"
#include "db/tree/notation.h"
#include "db/tree/object_reader.h"
#include "db/tree/object_writer.h"
#include "db/tree/tasks_file.h"
#include "db/tree/tree_digest.h"
#include "db/value/print.h"
#include "db/world/hierarchy.h"
#include "db/world/waifs.h"

namespace mood::tree {
namespace {

// What an object's file is called unless someone has renamed it: "12", "anonymous-7".
std::string usual_stem(const Value& identity) {
  return identity.is(Type::Obj) ? std::to_string(number(identity.as_obj()))
                                : "anonymous-" + std::to_string(identity.as_int());
}

// The files of the tree that is being replaced, and which object each one holds. The constructor
// throws if a file does not start as a tree's file should, so that an export cannot destroy it.
class EarlierFiles {
 public:
  explicit EarlierFiles(const std::filesystem::path& root) {
    for (std::string& name : list_tree_files(root)) {
      const std::string file = root / name;
      const std::string text = read_input_file(file);
      Scanner scanner(text, file);
      try {
        check_and_note(name, scanner);
      } catch (const FileError& error) {
        throw FileError(
            root.string(),
            std::string("will not export over a file that is no part of a tree: ") + error.what());
      }
      digest_.add(name, text);
      names_.insert(std::move(name));
    }
  }

  const std::set<std::string>& names() const { return names_; }
  const TreeDigest& digest() const { return digest_; }

  // The file that held the object before, or else a name that no earlier file has.
  std::string name_for(const Object& object) const {
    std::string stem =
        usual_stem(object.anon != nullptr ? Value(object.anon->id) : Value(object.id));
    if (const auto earlier = by_stem_.find(stem); earlier != by_stem_.end()) {
      return earlier->second;
    }
    const auto name = [&] { return std::string(kObjectsFolder) + stem + std::string(kExtension); };
    while (names_.contains(name())) {
      stem += '_';
    }
    return name();
  }

 private:
  void check_and_note(const std::string& name, Scanner& scanner) {
    if (name.starts_with(kObjectsFolder)) {
      by_stem_.emplace(usual_stem(read_object_identity(scanner)), name);
    } else if (scanner.next_statement()) {
      if (name == kWorldFile) {
        scanner.expect(kFormatKeyword);
      } else if (name == kWaifsFile) {
        scanner.expect("waif");
      } else if (!scanner.accept("connection") && !scanner.accept("record")) {
        scanner.expect("task");
      }
    }
  }

  std::set<std::string> names_;
  TreeDigest digest_;
  std::map<std::string, std::string> by_stem_;
};

std::string world_file_text(World& world) {
  std::string out;
  append_statement(out, kFormatKeyword, kFormat);
  out += world.text().mode() == StringMode::Utf8 ? "strings utf8\n" : "strings bytes\n";
  if (&world.dialect() != &toaststunt_dialect()) {
    out.append("dialect ").append(name_of(world.dialect())) += '\n';
  }
  if (world.find(world.max_object()) == nullptr) {
    append_statement(out, "max_object", world.max_object());
  }
  append_order(out, "player_order", players_of(world));
  return out;
}

std::string waifs_file_text(const World& world) {
  std::string out;
  for (const Waif* waif : all_waifs(world)) {
    out += (out.empty() ? "waif " : "\nwaif ") + std::to_string(waif->id) + " class " +
           to_literal(waif->class_id) + " owner " + to_literal(waif->owner) +
           (is_finalized(*waif) ? " finalized\n" : "\n");
    std::map<std::string_view, const Value*> by_name;
    for (const WaifProperty& property : waif->properties) {
      by_name[property.name.view()] = &property.value;
    }
    for (const auto& [name, value] : by_name) {
      out += "set ";
      append_name(out, name);
      append_statement(out, " =", *value);
    }
  }
  return out;
}

}  // namespace

std::vector<std::string> write_directory(const WorldView& source, const std::string& path,
                                         const Progress& progress, const ExportGuard* guard) {
  World& world = source.world;
  const EarlierFiles earlier(path);
  TreeUpdate update(path);
  for (const std::string& name : earlier.names()) {
    update.discard(name);
  }
  TreeDigest written;
  const auto write = [&](const std::string& name, std::string_view text) {
    written.add(name, text);
    update.write(name, text);
  };

  std::vector<Object*> objects = all_anonymous(world);
  for (Int id = 0; id <= number(world.max_object()); ++id) {
    if (Object* object = world.find(ObjId{id})) {
      objects.push_back(object);
    }
  }
  for (std::size_t done = 1; Object * object : objects) {
    write(earlier.name_for(*object), object_file_text(world, *object));
    if (progress && (done % kTreeProgressInterval == 0 || done == objects.size())) {
      progress("Writing objects", done, objects.size());
    }
    ++done;
  }

  for (const auto& [name, text] : {std::pair{kWorldFile, world_file_text(world)},
                                   std::pair{kWaifsFile, waifs_file_text(world)},
                                   std::pair{kTasksFile, tasks_file_text(source)}}) {
    if (!text.empty()) {
      write(std::string(name), text);
    }
  }
  if (guard != nullptr && !written.includes(earlier.digest()) &&
      !std::ranges::all_of(earlier.digest().parts(), guard->is_own)) {
    guard->log.warning(
        path +
        " has edits that were never imported, or is not known as this world's tree; kept it as " +
        copy_tree_aside(path));
  }
  update.commit();
  return written.parts();
}

}  // namespace mood::tree
