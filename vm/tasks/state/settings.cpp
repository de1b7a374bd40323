#include "vm/tasks/state/settings.h"

#include <algorithm>
#include <string>

#include "db/dialect/differences.h"
#include "db/world/properties.h"
#include "vm/tasks/state/timeline.h"

namespace mood {
namespace {

struct Declaration {
  std::string_view name;
  Int fallback;  // 0 for the ticks, whose defaults are the dialect's.
};

// In the order of Setting.
constexpr std::array<Declaration, static_cast<std::size_t>(Setting::Count)> kDeclarations{{
    {"fg_ticks", 0},
    {"fg_seconds", 5},
    {"bg_ticks", 0},
    {"bg_seconds", 3},
    {"queued_task_limit", -1},
    {"finished_tasks_limit", 15},
    {"max_background_threads", 20},
    {"max_mailbox_messages", 1'000},
    {"max_channels", 10'000},
    {"max_channel_capacity", 10'000},
    {"max_waiters", 100'000},
    {"max_select_cases", 1'000},
    {"max_scope_children", 10'000},
    {"max_scope_depth", 50},
}};

constexpr Int kFewestTicks = 100;
constexpr Int kMostSeconds = INT32_MAX;
// Where a world sets no queued_task_limit, these keep a fork bomb from using all memory.
constexpr std::size_t kProgrammerTaskCeiling = 2'000'000;
constexpr std::size_t kWizardTaskCeiling = 20'000'000;
constexpr double kDefaultLagSeconds = 5;
constexpr Microseconds kShortestLag = 100'000;  // A lower threshold turns the reports off.

constexpr std::size_t index_of(Setting setting) {
  return static_cast<std::size_t>(setting);
}

}  // namespace

TaskSettings::TaskSettings(World& world, const ServerOptions& options)
    : world_(world), options_(options) {
  for (std::size_t index = 0; index < symbols_.size(); ++index) {
    symbols_[index] = world.symbols().intern(kDeclarations[index].name);
    fallbacks_[index] = kDeclarations[index].fallback;
  }
  fallbacks_[index_of(Setting::ForegroundTicks)] = world.dialect().foreground_ticks;
  fallbacks_[index_of(Setting::BackgroundTicks)] = world.dialect().background_ticks;
}

Int TaskSettings::get(Setting setting) const {
  return options_.integer(symbols_[index_of(setting)], fallbacks_[index_of(setting)]);
}

Raised TaskSettings::exceeded(Setting limit) {
  const std::string name(kDeclarations[index_of(limit)].name);
  return {Error::Quota, "Resource limit exceeded: $server_options." + name};
}

Budget TaskSettings::budget(Setting ticks, Setting seconds) const {
  return {std::max(get(ticks), kFewestTicks),
          std::clamp<Int>(get(seconds), 1, kMostSeconds) * kMicrosecondsPerSecond};
}

Budget TaskSettings::foreground() const {
  return budget(Setting::ForegroundTicks, Setting::ForegroundSeconds);
}

Budget TaskSettings::background() const {
  return budget(Setting::BackgroundTicks, Setting::BackgroundSeconds);
}

bool TaskSettings::admits_task(ObjId programmer, std::size_t queued) const {
  Int limit = -1;
  if (Object* object = world_.find(programmer)) {
    const auto own = find_property(world_, *object, symbols_[index_of(Setting::QueuedTaskLimit)]);
    limit = own && own->value->is(Type::Int) ? own->value->as_int() : -1;
  }
  if (limit < 0) {
    limit = get(Setting::QueuedTaskLimit);
  }
  if (limit < 0) {
    return queued < (world_.is_wizard(programmer) ? kWizardTaskCeiling : kProgrammerTaskCeiling);
  }
  return static_cast<Int>(queued) < limit;
}

bool TaskSettings::rolls_back_on_abort() const {
  return options_.flag("rollback_on_abort");
}

bool TaskSettings::is_lag(Microseconds time) const {
  if (time < kShortestLag) {
    return false;
  }
  const Microseconds threshold =
      to_microseconds(options_.real("task_lag_threshold", kDefaultLagSeconds));
  return threshold >= kShortestLag && time >= threshold;
}

}  // namespace mood
