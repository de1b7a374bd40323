#include "tests/db/world/dense_model.h"

#include <algorithm>
#include <set>
#include <sstream>
#include <string>
#include <utility>

#include "db/loading/world_reader.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"

namespace mood::test {

namespace {

template <typename T>
bool has(const std::vector<T>& items, const T& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

std::string spell(const std::vector<Int>& ids) {
  std::string text = "{";
  for (const Int id : ids) {
    text += " " + std::to_string(id);
  }
  return text + " }";
}

std::string spell(const Value& objects) {
  std::vector<Int> ids;
  for (const Value& object : parents_in(objects)) {
    ids.push_back(number(object.as_obj()));
  }
  return spell(ids);
}

void describe_name(std::ostream& out, const DenseModel& model, Int id, const std::string& name) {
  if (const std::optional<int> definition = model.definition(id, name)) {
    const DenseModel::Held& held = model.things.at(id).held.at(*definition);
    out << " ." << name << '=' << model.value(id, *definition) << '/' << held.owner << '/'
        << int{held.perms} << '/' << !held.value;
  }
  for (const Int ancestor : model.ancestors(id)) {
    for (const DenseModel::Method& verb : model.things.at(ancestor).verbs) {
      if (verb.callable && verb.name == name) {
        out << " :" << name << '@' << ancestor << '/' << verb.owner;
        return;
      }
    }
  }
}

void describe_object(std::ostream& out, World& world, Object& object, Int id,
                     const std::vector<std::string>& names) {
  out << '\n'
      << id << " owner " << number(object.owner) << " in " << number(object.location)
      << spell(object.parents) << spell(children_of(object)) << spell(contents_of(object))
      << definitions_of(object).size();
  for (const std::string& name : names) {
    if (const auto property = find_property(world, object, world.symbols().intern(name))) {
      out << " ." << name << '=' << property->value->as_int() << '/' << number(property->owner)
          << '/' << int{property->perms} << '/' << property->is_clear;
    }
    if (const FoundVerb found = find_callable_verb(world, object, Value(name).as_str())) {
      out << " :" << name << '@' << (found.definer == &object ? id : number(found.definer->id))
          << '/' << number(found.verb->owner);
    }
  }
}

}  // namespace

std::vector<Int> DenseModel::ancestors(Int id) const {
  std::vector<Int> all{id};
  for (const Int parent : things.at(id).parents) {
    for (const Int ancestor : ancestors(parent)) {
      if (!has(all, ancestor)) {
        all.push_back(ancestor);
      }
    }
  }
  return all;
}

std::optional<int> DenseModel::definition(Int id, const std::string& name) const {
  for (const Int ancestor : ancestors(id)) {
    for (const int each : things.at(ancestor).definitions) {
      if (names_[each] == name) {
        return each;
      }
    }
  }
  return std::nullopt;
}

Int DenseModel::value(Int id, int definition) const {
  const Thing& thing = things.at(id);
  if (const std::optional<Int> own = thing.held.at(definition).value) {
    return *own;
  }
  return value(
      *std::find_if(thing.parents.begin(), thing.parents.end(),
                    [&](Int parent) { return things.at(parent).held.contains(definition); }),
      definition);
}

bool DenseModel::is_defined_at_or_below(Int id, const std::string& name) const {
  return std::any_of(things.begin(), things.end(), [&](const auto& entry) {
    const std::vector<int>& own = entry.second.definitions;
    return std::any_of(own.begin(), own.end(), [&](int each) { return names_[each] == name; }) &&
           has(ancestors(entry.first), id);
  });
}

bool DenseModel::is_taken(Int id, const std::string& name) const {
  return definition(id, name) || is_defined_at_or_below(id, name);
}

void DenseModel::lay_out() {
  std::set<std::pair<std::size_t, Int>> parents_first;
  for (const auto& [id, thing] : things) {
    parents_first.emplace(ancestors(id).size(), id);
  }
  for (const auto& [depth, id] : parents_first) {
    Thing& thing = things.at(id);
    for (const Int parent : thing.parents) {
      for (const auto& [each, held] : things.at(parent).held) {
        const bool chowns = (held.perms & kPropertyChown) != 0;
        thing.held.try_emplace(each,
                               Held{std::nullopt, chowns ? thing.owner : held.owner, held.perms});
      }
    }
    std::erase_if(thing.held, [this, holder = id](const auto& entry) {
      return definition(holder, names_[entry.first]) != entry.first;
    });
  }
  for (auto& [id, waif] : waifs) {
    waif.class_id = things.contains(waif.class_id) ? waif.class_id : -1;
    std::erase_if(waif.values, [this, class_id = waif.class_id](const auto& entry) {
      return class_id == -1 || !things.at(class_id).held.contains(entry.first);
    });
  }
}

bool DenseModel::change_parents(Int id, const std::vector<Int>& parents) {
  std::set<Int> above;
  for (const Int parent : parents) {
    const std::vector<Int> line = ancestors(parent);
    above.insert(line.begin(), line.end());
  }
  std::set<std::string> seen;
  for (const Int ancestor : above) {
    for (const int each : things.at(ancestor).definitions) {
      if (!seen.insert(names_[each]).second || is_defined_at_or_below(id, names_[each])) {
        return false;
      }
    }
  }
  if (above.contains(id) ||
      std::set<Int>(parents.begin(), parents.end()).size() != parents.size()) {
    return false;
  }
  for (const Int parent : std::exchange(things.at(id).parents, parents)) {
    std::erase(things.at(parent).children, id);
  }
  for (const Int parent : parents) {
    if (id < kFirstAnonymous) {
      things.at(parent).children.push_back(id);
    }
  }
  lay_out();
  return true;
}

bool DenseModel::create(Int id, const std::vector<Int>& parents, Int owner) {
  things[id].owner = owner;
  if (!change_parents(id, parents)) {
    things.erase(id);
    return false;
  }
  max_object = id < kFirstAnonymous ? std::max(max_object, id) : max_object;
  return true;
}

bool DenseModel::recycle(Int id) {
  std::vector<Int> children = things.at(id).children;
  for (const auto& [other, thing] : things) {
    if (other >= kFirstAnonymous && has(thing.parents, id)) {
      children.push_back(other);
    }
  }
  for (const Int child : children) {
    std::vector<Int> parents;
    for (const Int parent : things.at(child).parents) {
      for (const Int each : parent == id ? things.at(id).parents : std::vector<Int>{parent}) {
        if (!has(parents, each)) {
          parents.push_back(each);
        }
      }
    }
    if (!change_parents(child, parents)) {
      return false;
    }
  }
  while (!things.at(id).contents.empty()) {
    move(things.at(id).contents[0], -1, 0);
  }
  move(id, -1, 0);
  change_parents(id, {});
  things.erase(id);
  std::erase(players, id);
  change_owner(id, -1);
  lay_out();
  return true;
}

bool DenseModel::move(Int id, Int place, std::size_t position) {
  for (Int outer = place; outer != -1; outer = things.at(outer).location) {
    if (outer == id) {
      return false;
    }
  }
  if (const Int old = std::exchange(things.at(id).location, place); old != -1) {
    std::erase(things.at(old).contents, id);
  }
  if (place != -1) {
    std::vector<Int>& contents = things.at(place).contents;
    const bool goes_last = position == 0 || position > contents.size();
    contents.insert(goes_last ? contents.end() : contents.begin() + static_cast<Int>(position) - 1,
                    id);
  }
  return true;
}

bool DenseModel::add_property(Int id, const std::string& name, Held held) {
  if (is_taken(id, name)) {
    return false;
  }
  Thing& thing = things.at(id);
  held.owner = (held.perms & kPropertyChown) != 0 ? thing.owner : held.owner;
  thing.definitions.push_back(static_cast<int>(names_.size()));
  thing.held[thing.definitions.back()] = held;
  names_.push_back(name);
  lay_out();
  return true;
}

bool DenseModel::rename_property(Int id, const std::string& name, const std::string& new_name) {
  const int old = definition(id, name).value_or(-1);
  if (!has(things.at(id).definitions, old) || (name != new_name && is_taken(id, new_name))) {
    return false;
  }
  names_[old] = new_name;
  for (auto& [waif_id, waif] : waifs) {
    if (!new_name.starts_with(kWaifPrefix)) {
      waif.values.erase(old);
    }
  }
  lay_out();
  return true;
}

bool DenseModel::delete_property(Int id, const std::string& name) {
  const bool is_own = std::erase(things.at(id).definitions, definition(id, name).value_or(-1)) != 0;
  lay_out();
  return is_own;
}

void DenseModel::change_owner(Int from, Int to) {
  const auto change = [&](Int& owner) {
    if (owner == from || owner == to) {
      owner = owner == from ? to : -1;
    }
  };
  for (auto& [id, thing] : things) {
    change(thing.owner);
    for (auto& [each, held] : thing.held) {
      change(held.owner);
    }
    for (Method& verb : thing.verbs) {
      change(verb.owner);
    }
  }
}

Int DenseModel::renumber(Int id) {
  Int lowest = 0;
  while (lowest < id && things.contains(lowest)) {
    ++lowest;
  }
  if (lowest != id) {
    things[lowest] = things.extract(id).mapped();
    for (auto& [other, thing] : things) {
      thing.location = thing.location == id ? lowest : thing.location;
      for (std::vector<Int>* list : {&thing.parents, &thing.children, &thing.contents, &players}) {
        std::replace(list->begin(), list->end(), id, lowest);
      }
    }
    change_owner(id, lowest);
    lay_out();
  }
  return lowest;
}

void DenseModel::reset_max_object() {
  while (max_object >= 0 && !things.contains(max_object)) {
    --max_object;
  }
}

std::string describe(const DenseModel& model, const std::vector<std::string>& names) {
  std::ostringstream out;
  out << "max " << model.max_object << " players " << spell(model.players);
  for (const auto& [id, thing] : model.things) {
    out << '\n'
        << id << " owner " << thing.owner << " in " << thing.location << spell(thing.parents)
        << spell(thing.children) << spell(thing.contents) << thing.definitions.size();
    for (const std::string& name : names) {
      describe_name(out, model, id, name);
    }
  }
  for (const auto& [id, waif] : model.waifs) {
    if (waif.class_id == -1) {
      continue;
    }
    out << "\nwaif " << id << " of " << waif.class_id;
    for (const std::string& name : names) {
      const auto own = waif.values.find(model.definition(waif.class_id, name).value_or(-1));
      if (own != waif.values.end()) {
        out << ' ' << name << '=' << own->second;
      }
    }
  }
  return out.str();
}

std::string describe(World& world, const std::vector<std::string>& names) {
  std::ostringstream out;
  out << "max " << number(world.max_object()) << " players " << spell(players_of(world));
  for (Int id = 0; id <= number(world.max_object()); ++id) {
    if (Object* object = world.find(ObjId{id})) {
      describe_object(out, world, *object, id, names);
    }
  }
  for (Object* object : all_anonymous(world)) {
    const Int id = DenseModel::kFirstAnonymous + static_cast<Int>(object->anon->id);
    describe_object(out, world, *object, id, names);
  }
  for (const Waif* waif : all_waifs(world)) {
    if (waif->class_id != kNothing) {
      out << "\nwaif " << waif->id << " of " << number(waif->class_id);
    }
    for (const std::string& name : names) {
      for (const WaifProperty& property : waif->properties) {
        if (kWaifPrefix + std::string(property.name.view()) == name) {
          out << ' ' << name << '=' << property.value.as_int();
        }
      }
    }
  }
  return out.str();
}

}  // namespace mood::test
