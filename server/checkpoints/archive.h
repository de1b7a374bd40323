// The copies that a running world leaves of itself: backups, or the classic form's textdumps.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <vector>

#include "db/value/value.h"

namespace mood {

class ServerOptions;
class Store;

class Archive {
 public:
  // Runs on another thread, so it holds no Value. It may be empty.
  using Work = std::function<void()>;
  // Runs between tasks, once all that came before it is durable. It and its work throw to fail.
  using Step = std::function<Work(Store&)>;
  using Steps = std::vector<Step>;

  enum class Occasion : std::uint8_t { Checkpoint, Shutdown, Panic };

  virtual ~Archive() = default;

  // None, if the store itself is enough.
  virtual Steps steps_for(Occasion occasion) = 0;
  // Nothing if no checkpoint is scheduled.
  virtual std::optional<std::chrono::seconds> until_checkpoint(const ServerOptions& options) = 0;
  // What db_disk_size() gives.
  virtual std::optional<Int> disk_size(const Store& store) const = 0;
};

}  // namespace mood
