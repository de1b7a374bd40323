// Everything that a dump, a tree or a store holds: the objects, and what waits among them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "db/loading/stored_task.h"
#include "db/world/world.h"

namespace mood {

// A player who was connected when the world was saved.
struct FormerConnection {
  bool operator==(const FormerConnection&) const = default;

  ObjId player = kNothing;
  ObjId listener = kSystemObject;
};

// What a writer reads. The world's transaction must have no changes.
struct WorldView {
  World& world;
  std::span<const StoredTask> tasks;
  std::span<const FormerConnection> connections;
  std::span<const StoredRecord> records;
};

// Do not assign over one that holds tasks: their values must go before their world does.
struct WholeWorld {
  WorldView view() const { return {*world, tasks, connections, records}; }

  std::unique_ptr<World> world;
  std::vector<StoredTask> tasks;
  std::vector<FormerConnection> connections;
  std::vector<StoredRecord> records;
};

// Hears now and then how far a long stage has come. It may be empty.
using Progress =
    std::function<void(std::string_view stage, std::uint64_t done, std::uint64_t total)>;

}  // namespace mood
