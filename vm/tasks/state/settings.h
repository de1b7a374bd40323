// The $server_options that govern tasks. Each is read from the world whenever it is needed, through
// a Symbol, so that no name need be hashed.
#pragma once

#include <array>

#include "db/objects/symbols.h"
#include "vm/interpreter/interpreter.h"
#include "vm/runtime/server_options.h"

namespace mood {

enum class Setting : std::uint8_t {
  ForegroundTicks,
  ForegroundSeconds,
  BackgroundTicks,
  BackgroundSeconds,
  QueuedTaskLimit,
  FinishedTasksLimit,
  MaxBackgroundThreads,
  MaxMailboxMessages,
  MaxChannels,
  MaxChannelCapacity,
  MaxWaiters,
  MaxSelectCases,
  MaxScopeChildren,
  MaxScopeDepth,
  Count,
};

class TaskSettings {
 public:
  TaskSettings(World& world, const ServerOptions& options);

  // The world that the settings are read from.
  const World& world() const { return world_; }

  Int get(Setting setting) const;
  // `max_list_value_bytes`, which binds the answers of waits.
  std::size_t max_list_weight() const { return options_.limits().max_list_weight; }
  // Whether `count` things are within the limit.
  bool allows(Setting limit, std::size_t count) const {
    return static_cast<Int>(count) <= get(limit);
  }
  // E_QUOTA, with a message that names the setting.
  static Raised exceeded(Setting limit);

  // The budget of a task's first run, unless the task was forked; and the budget of every other
  // run.
  Budget foreground() const;
  Budget background() const;
  // Whether a programmer who has `queued` tasks may have another.
  bool admits_task(ObjId programmer, std::size_t queued) const;
  bool rolls_back_on_abort() const;
  // Whether a run that took this long is to be reported, by `task_lag_threshold`.
  bool is_lag(Microseconds time) const;

 private:
  Budget budget(Setting ticks, Setting seconds) const;

  World& world_;
  const ServerOptions& options_;
  std::array<Symbol, static_cast<std::size_t>(Setting::Count)> symbols_{};
  std::array<Int, static_cast<std::size_t>(Setting::Count)> fallbacks_{};
};

}  // namespace mood
