// A slow and plain world to compare ours with: every object holds a copy of every property, and a
// transaction is a copy of the whole.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/world/world.h"

namespace mood::test {

class DenseModel {
 public:
  // Anonymous objects are numbered from here, by their entity ids.
  static constexpr Int kFirstAnonymous = 1'000'000;

  struct Held {
    std::optional<Int> value;
    Int owner = -1;
    std::uint8_t perms = 0;
  };
  struct Method {
    std::string name;
    Int owner = -1;
    bool callable = false;
  };
  struct Thing {
    Int owner = -1;
    Int location = -1;
    std::vector<Int> parents;
    std::vector<Int> children;
    std::vector<Int> contents;
    std::vector<int> definitions;
    std::map<int, Held> held;  // By definition.
    std::vector<Method> verbs;
  };
  struct Stray {
    Int class_id = -1;
    std::map<int, Int> values;  // By definition.
  };

  // Each is false if it is refused.
  bool create(Int id, const std::vector<Int>& parents, Int owner);
  bool change_parents(Int id, const std::vector<Int>& parents);
  bool recycle(Int id);
  bool move(Int id, Int place, std::size_t position);
  bool add_property(Int id, const std::string& name, Held held);
  bool rename_property(Int id, const std::string& name, const std::string& new_name);
  bool delete_property(Int id, const std::string& name);
  Int renumber(Int id);
  void reset_max_object();

  // The definition that an object sees under a name.
  std::optional<int> definition(Int id, const std::string& name) const;
  Int value(Int id, int definition) const;
  // Itself first.
  std::vector<Int> ancestors(Int id) const;

  std::map<Int, Thing> things;
  std::map<std::uint64_t, Stray> waifs;
  std::vector<Int> players;
  Int max_object = -1;

 private:
  bool is_defined_at_or_below(Int id, const std::string& name) const;
  bool is_taken(Int id, const std::string& name) const;
  void change_owner(Int from, Int to);
  void lay_out();

  std::vector<std::string> names_;  // By definition.
};

// Both tell all that MOO code could find out about the given names, in the same words.
std::string describe(const DenseModel& model, const std::vector<std::string>& names);
std::string describe(World& world, const std::vector<std::string>& names);

}  // namespace mood::test
