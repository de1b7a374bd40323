#include "db/tree/linker.h"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "db/files/file_error.h"
#include "db/files/link_cycles.h"
#include "db/value/compare.h"
#include "db/value/print.h"
#include "db/world/hierarchy.h"

namespace mood::tree {
namespace {

using Members = std::unordered_map<ObjId, std::vector<ObjId>>;

// All the links of one kind: from objects to their parents, or to their locations.
struct Relation {
  std::string_view name;
  std::size_t ObjectDraft::* line;  // Which of a draft's line numbers an error should give.
  std::vector<ObjectLink> links;
  Members members;  // The reverse: each object's children, or its contents.
};

void add_link(Relation& relation, const ObjectDraft& draft, ObjId target, const World& world) {
  if (world.find(target) == nullptr) {
    throw FileError(
        draft.file, draft.*relation.line,
        "the " + std::string(relation.name) + " " + to_literal(target) + " does not exist");
  }
  const ObjId id = draft.object->id;
  // An anonymous object is in no list of children or contents.
  if (id == kNothing) {
    return;
  }
  std::vector<ObjId>& members = relation.members[target];
  if (!members.empty() && members.back() == id) {
    throw FileError(draft.file, draft.*relation.line, to_literal(target) + " is listed twice");
  }
  members.push_back(id);
  relation.links.emplace_back(id, target);
}

void refuse_cycles(Relation& relation, std::span<const ObjectDraft> drafts, const World& world) {
  const std::vector<ObjId> looped = objects_in_cycles(
      std::move(relation.links), static_cast<std::size_t>(number(world.max_object()) + 1));
  for (const ObjectDraft& draft : drafts) {
    if (std::ranges::binary_search(looped, draft.object->id)) {
      throw FileError(draft.file, draft.*relation.line,
                      "the " + std::string(relation.name) + " chain of " +
                          to_literal(draft.object->id) + " has a loop");
    }
  }
}

// Returns `members` with those that `order` names first, in that order, and the rest by number.
std::vector<ObjId> in_order(std::span<const ObjId> members, std::span<const ObjId> order) {
  std::set<ObjId> left(members.begin(), members.end());
  std::vector<ObjId> ordered;
  for (const ObjId id : order) {
    if (left.erase(id) != 0) {
      ordered.push_back(id);
    }
  }
  ordered.insert(ordered.end(), left.begin(), left.end());
  return ordered;
}

void check_and_order(std::span<const ObjectDraft> drafts, std::span<const ObjId> player_order,
                     const World& world, WorldBuilder& builder) {
  Relation parents{"parent", &ObjectDraft::parents_line};
  Relation locations{"location", &ObjectDraft::location_line};
  std::vector<ObjId> players;
  for (const ObjectDraft& draft : drafts) {
    for (const Value& parent : parents_in(draft.object->parents)) {
      add_link(parents, draft, parent.as_obj(), world);
    }
    if (draft.object->location != kNothing) {
      add_link(locations, draft, draft.object->location, world);
    }
    if (world.is_player(draft.object->id)) {
      players.push_back(draft.object->id);
    }
  }
  refuse_cycles(parents, drafts, world);
  refuse_cycles(locations, drafts, world);
  for (const ObjectDraft& draft : drafts) {
    if (const auto children = parents.members.find(draft.object->id);
        children != parents.members.end()) {
      builder.order_children(*draft.object, in_order(children->second, draft.children_order));
    }
    if (const auto contents = locations.members.find(draft.object->id);
        contents != locations.members.end()) {
      builder.order_contents(*draft.object, in_order(contents->second, draft.contents_order));
    }
  }
  builder.order_players(in_order(players, player_order));
}

// Says whether any ancestor of an object defines a property. It looks only at the ancestors'
// definitions, so it works before the builder has finished.
class InheritedNames {
 public:
  explicit InheritedNames(const World& world) : world_(world) {}

  bool has(const Object& object, Symbol symbol) {
    if (last_ == nullptr ||
        (last_ != &object && !equal(last_->parents, object.parents, world_.text()))) {
      mark_names_above(object);
    }
    last_ = &object;
    const auto index = static_cast<std::size_t>(symbol);
    return index < marks_.size() && marks_[index] == mark_;
  }

 private:
  void mark_names_above(const Object& object) {
    ++mark_;
    for (const Object* ancestor : ancestors_of(world_, object)) {
      for (const PropertyDefinition& definition : definitions_of(*ancestor)) {
        const auto index = static_cast<std::size_t>(definition.symbol);
        marks_.resize(std::max(marks_.size(), index + 1));
        marks_[index] = mark_;
      }
    }
  }

  const World& world_;
  const Object* last_ = nullptr;
  // By symbol. It is `mark_` for the names that `last_` inherits.
  std::vector<std::size_t> marks_;
  std::size_t mark_ = 0;
};

void check_properties(std::span<const ObjectDraft> drafts, World& world, Log& log) {
  InheritedNames inherited(world);
  for (const ObjectDraft& draft : drafts) {
    for (const Override& entry : draft.overrides) {
      if (!inherited.has(*draft.object, entry.symbol)) {
        throw FileError(draft.file, entry.line,
                        "no ancestor defines " + to_literal(world.symbols().name(entry.symbol)) +
                            "; `property' defines a new one");
      }
    }
    // Defining a name that is built in or inherited gets only a warning. Old dumps have such
    // properties, and a tree exported from one must be readable.
    const std::span<const PropertyDefinition> definitions = definitions_of(*draft.object);
    for (std::size_t index = 0; index < definitions.size(); ++index) {
      const auto& [name, symbol] = definitions[index];
      if (is_builtin_property(symbol) || inherited.has(*draft.object, symbol)) {
        log.warning(locate(draft.file, draft.definition_lines[index]) + ": the name " +
                    to_literal(name) +
                    " is built in or inherited; `set' gives an inherited property a value");
      }
    }
  }
}

}  // namespace

void link_objects(std::span<ObjectDraft> drafts, std::span<const ObjId> player_order, World& world,
                  WorldBuilder& builder, Log& log) {
  check_and_order(drafts, player_order, world, builder);
  check_properties(drafts, world, log);
  builder.finish();
}

}  // namespace mood::tree
