#include "vm/tasks/waiting/channel_sweeper.h"

#include <algorithm>
#include <utility>

#include "vm/tasks/state/task_table.h"
#include "vm/tasks/waiting/id_search.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {
namespace {

// Each new timer pays for looking at this many values.
constexpr std::size_t kSweepWorkPerTimer = 16;
// Going through one channel costs about as much as looking at this many values.
constexpr std::size_t kSweepWorkPerChannel = 8;

}  // namespace

void ChannelSweeper::sweep(std::optional<ObjId> full_owner) {
  std::vector<Int> ids = candidates(full_owner);
  std::size_t work = ids.empty() ? 0 : end_unnamed(std::move(ids));
  work += use_.channels.size() * kSweepWorkPerChannel;
  next_sweep_ = use_.channels.timer_count() + std::max(kFewestNewTimers, work / kSweepWorkPerTimer);
}

std::vector<Int> ChannelSweeper::candidates(std::optional<ObjId> full_owner) const {
  const Microseconds now = use_.timeline.now();
  std::vector<Int> ids;
  for (const auto& [id, channel] : use_.channels.all()) {
    const bool is_spent = channel.closed || channel.next_beat <= now;
    if ((channel.was_awaited || (is_spent && channel.owner == full_owner)) &&
        use_.waits.count({WaitKey::Kind::Receive, id}) == 0) {
      ids.push_back(id);
    }
  }
  return ids;
}

std::size_t ChannelSweeper::end_unnamed(std::vector<Int> ids) {
  IdSearch search(std::move(ids));
  search.look_in(use_.world);
  for (const Task* task : use_.tasks.slots()) {
    if (task != nullptr) {
      search.look_in(*task);
    }
  }
  for (const auto& [id, channel] : use_.channels.all()) {
    for (const Value& message : channel.values) {
      search.look_in(message);
    }
  }
  for (const Int scope : use_.scopes.ids()) {
    for (const auto& [place, outcome] : use_.scopes.at(scope).ended) {
      search.look_in(outcome.value);
    }
  }
  for (const Int id : search.missing()) {
    use_.channels.erase(id);
  }
  return search.work();
}

}  // namespace mood
