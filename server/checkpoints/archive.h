// The interface that says how a running world is copied: as backups, or as the classic form's
// textdumps. checkpointer.h defines its words.
#pragma once

#include <chrono>
#include <ctime>
#include <functional>
#include <optional>
#include <vector>

#include "db/value/value.h"

namespace mood {

class Scheduler;
class ServerOptions;
class Store;
class World;

class Archive {
 public:
  // The slow part of a step. It may run on another thread, so it must hold no Value, whose
  // reference count is not atomic. It is empty if the step has no slow part.
  using Work = std::function<void()>;
  // A step runs between tasks, once all earlier changes are durable. A step or its work reports
  // failure by throwing.
  using Step = std::function<Work(Store&)>;
  using Steps = std::vector<Step>;

  enum class Occasion : std::uint8_t { Checkpoint, Shutdown, Panic };

  virtual ~Archive() = default;

  // The steps that make the copy, in order. A shutdown or a panic has none if the store itself is
  // enough, but a checkpoint must have at least one. Through the scheduler, a step can read the
  // running world, which may be a little ahead of what is durable.
  virtual Steps steps_for(Occasion occasion, Scheduler& scheduler) = 0;
  // How long until the next scheduled checkpoint, or nothing if none is scheduled.
  virtual std::optional<std::chrono::seconds> until_checkpoint(World& world,
                                                               const ServerOptions& options) = 0;
  // When the newest copy that is on disk was made, if that can be told.
  virtual std::optional<std::time_t> latest_copy_time() const { return std::nullopt; }
  // The size in bytes that db_disk_size() returns, or nothing if there is no file to measure.
  virtual std::optional<Int> disk_size(const Store& store) const = 0;
};

}  // namespace mood
