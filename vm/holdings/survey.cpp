#include "vm/holdings/survey.h"

#include <algorithm>
#include <set>
#include <span>

#include "db/value/print.h"
#include "vm/holdings/task_holders.h"
#include "vm/holdings/world_holders.h"
#include "vm/tasks/scheduler_internals.h"

namespace mood::holdings {
namespace {

constexpr std::size_t kIdsPerListing = 64;
// What it costs to find a holder and look at its record.
constexpr std::size_t kHolderEffort = 8;

}  // namespace

Survey::Survey(const SchedulerInternals& scheduler, const OutputFinder& find_output)
    : scheduler_(scheduler), world_(scheduler.use.world), find_output_(find_output) {}

bool Survey::needs_more_than(std::size_t effort) const {
  return (world_.objects().size() + scheduler_.tasks.size()) * kHolderEffort > effort;
}

bool Survey::advance(std::size_t effort) {
  effort_.allow(effort);
  while (kind_ != Kind::None && !effort_.is_used_up()) {
    if (counted_ids_ < ids_.size()) {
      tally_.rewind();
      if (count_holder(ids_[counted_ids_])) {
        tally_.end_holder();
        effort_.spend(kHolderEffort);
        ++counted_ids_;
      }
    } else if (has_more_of_kind_) {
      ids_.clear();
      counted_ids_ = 0;
      has_more_of_kind_ = list_holders();
      effort_.spend(kHolderEffort + ids_.size());
    } else {
      kind_ = static_cast<Kind>(static_cast<int>(kind_) + 1);
      has_more_of_kind_ = true;
    }
  }
  return kind_ == Kind::None;
}

bool Survey::list_holders() {
  switch (kind_) {
    case Kind::Objects:
      return list_objects();
    case Kind::Anonymous:
      return list_anonymous_ids(world_, anonymous_, kIdsPerListing, ids_);
    case Kind::Waifs:
      return list_waif_ids(world_, waifs_, kIdsPerListing, ids_);
    case Kind::Tasks:
      return list_tasks();
    case Kind::Channels:
      return list_channels();
    default:
      return count_connection();
  }
}

bool Survey::list_objects() {
  for (; next_object_ < world_.objects().size() && ids_.size() < kIdsPerListing; ++next_object_) {
    ids_.push_back(next_object_);
  }
  return next_object_ < world_.objects().size();
}

bool Survey::list_tasks() {
  const std::span<const Task* const> slots = scheduler_.tasks.slots();
  if (task_slots_ != 0) {
    // If the table has been resized, this goes on from the same share of the way.
    next_task_slot_ = next_task_slot_ * slots.size() / task_slots_;
  }
  task_slots_ = slots.size();
  const std::size_t end = std::min(next_task_slot_ + kIdsPerListing, slots.size());
  for (; next_task_slot_ < end; ++next_task_slot_) {
    if (const Task* task = slots[next_task_slot_]) {
      ids_.push_back(static_cast<std::uint64_t>(Int{task->id}));
    }
  }
  return end < slots.size();
}

// Channels are found through their owners, since the ids that are in use may be far apart.
bool Survey::list_channels() {
  for (std::size_t tries = 0; tries < kIdsPerListing; ++tries) {
    if (scheduler_.channels.size() == 0 || channel_owner_ > number(world_.max_object())) {
      return false;
    }
    const std::set<Int>& owned = scheduler_.channels.owned_by(ObjId{channel_owner_});
    if (const auto next = owned.upper_bound(last_channel_); next != owned.end()) {
      last_channel_ = *next;
      ids_.push_back(static_cast<std::uint64_t>(*next));
    } else {
      last_channel_ = 0;
      ++channel_owner_;
    }
  }
  return true;
}

bool Survey::count_connection() {
  const std::optional<QueuedOutput> output =
      find_output_ ? find_output_(last_connection_) : std::nullopt;
  if (!output) {
    return false;
  }
  last_connection_ = output->serial;
  tally_.add_bytes(static_cast<double>(output->bytes));
  tally_.charge(std::max(output->player, kNothing), Place::Output,
                [&] { return "output to " + to_literal(output->player); });
  return true;
}

bool Survey::count_holder(std::uint64_t id) {
  const auto signed_id = static_cast<Int>(id);
  if (kind_ == Kind::Waifs) {
    const Waif* waif = find_waif(world_, id);
    return waif == nullptr || count_waif(tally_, *waif);
  }
  if (kind_ == Kind::Tasks) {
    const Task* task = scheduler_.tasks.find(signed_id);
    return task == nullptr || count_task(tally_, world_, scheduler_.scopes, *task);
  }
  if (kind_ == Kind::Channels) {
    const Channel* channel = scheduler_.channels.find(signed_id);
    return channel == nullptr || count_channel(tally_, *channel);
  }
  const Object* object =
      kind_ == Kind::Objects ? world_.find(ObjId{signed_id}) : find_anonymous(world_, id);
  return object == nullptr || count_object(tally_, world_, *object);
}

}  // namespace mood::holdings
