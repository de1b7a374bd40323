// Finds what an older format cannot hold among a world's values, objects and tasks.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "db/loading/world_reader.h"
#include "db/textdump/classic_task.h"
#include "db/world/world.h"

namespace mood::textdump {

// Counts the obstacles, and keeps the first few for a message.
class Obstacles {
 public:
  explicit Obstacles(std::size_t most_kept) : most_kept_(most_kept) {}

  // `place` is such as "#12.prop", and `fault` such as "holds a map".
  void add(std::string_view place, std::string_view fault);

  std::size_t count() const { return count_; }
  std::span<const std::string> kept() const { return kept_; }

 private:
  std::size_t most_kept_;
  std::size_t count_ = 0;
  std::vector<std::string> kept_;
};

// Each names the first thing in its argument that the format cannot hold, such as "a map", or gives
// an empty string.
std::string_view obstacle_in_value(const Value& value, int format);
std::string_view obstacle_in_task(const ClassicTask& classic, int format);

// Looks at all of each object but its verbs' code, and at the values pending finalization. As the
// writer does, it adds no references to the objects' values.
void find_obstacles_in_objects(World& world, int format, Obstacles& obstacles);

// Every object that a dump of the format would have, in order.
template <typename Visit>
void for_each_dumped_object(const World& world, int format, Visit visit) {
  for (Int id = 0; id <= number(world.max_object()); ++id) {
    if (const Object* object = world.find(ObjId{id})) {
      visit(*object);
    }
  }
  if (format >= kAnonymousFormat) {
    for (const Object* object : all_anonymous(world)) {
      visit(*object);
    }
  }
}

// Names a property or a verb for a message: "#12.prop" if `separator` is '.'.
std::string place_of(const Object& object, char separator, std::string_view name);

}  // namespace mood::textdump
