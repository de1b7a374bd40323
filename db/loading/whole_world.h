// Everything that a textdump, a tree or a store holds: the world, its waiting tasks, the players
// who were connected, and the scheduler's records.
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

// A borrowed view of a whole world, for code that writes one out. The world's open transaction must
// have no changes.
struct WorldView {
  World& world;
  std::span<const StoredTask> tasks;
  std::span<const FormerConnection> connections;
  std::span<const StoredRecord> records;
};

// Do not assign to a WholeWorld that holds tasks. Assignment replaces `world` first, but the tasks'
// values must be destroyed before their world is.
struct WholeWorld {
  WorldView view() const { return {*world, tasks, connections, records}; }

  std::unique_ptr<World> world;
  std::vector<StoredTask> tasks;
  std::vector<FormerConnection> connections;
  std::vector<StoredRecord> records;
};

// A callback that is told now and then how far a long stage has come. It may be an empty function.
using Progress =
    std::function<void(std::string_view stage, std::uint64_t done, std::uint64_t total)>;

}  // namespace mood
