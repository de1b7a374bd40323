#include "vm/tasks/waiting/channels.h"

#include <memory>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/state/rights.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {
namespace {

WaitKey receivers(Int id) {
  return {WaitKey::Kind::Receive, id};
}

WaitKey senders(Int id) {
  return {WaitKey::Kind::Send, id};
}

}  // namespace

Channels::Channels(Waits& waits, Transaction& transaction, const Timeline& timeline,
                   const Dialect& dialect)
    : waits_(waits),
      transaction_(transaction),
      timeline_(timeline),
      ids_(to_microseconds(timeline.date_of(timeline.now())), dialect) {}

const Channel* Channels::find(Int id) const {
  const auto found = channels_.find(id);
  return found == channels_.end() ? nullptr : &found->second;
}

Channel* Channels::edit(Int id) {
  const auto found = channels_.find(id);
  return found == channels_.end() ? nullptr : &found->second;
}

const std::set<Int>& Channels::owned_by(ObjId owner) const {
  const auto found = by_owner_.find(owner);
  return found == by_owner_.end() ? none_ : found->second;
}

std::size_t Channels::counted_against(ObjId owner) const {
  const auto small = small_timers_.find(owner);
  return owned_by(owner).size() - (small == small_timers_.end() ? 0 : small->second);
}

void Channels::restore(Channel channel) {
  const Int id = channel.id;
  if (!channel.values.empty()) {
    transaction_.changes().touch(RecordKind::Channel, id);
    transaction_.changes().parts += channel.values.size();
  }
  insert(std::move(channel));
  arm(id);
}

void Channels::restore_message(Int id, std::size_t index, Value message) {
  Channel& channel = *edit(id);
  MOOD_ASSERT(index <= channel.stored);
  channel.values.insert(channel.values.begin() + static_cast<std::ptrdiff_t>(index),
                        std::move(message));
  ++channel.stored;
}

void Channels::note_stored(Int id) {
  edit(id)->stored = edit(id)->values.size();
}

void Channels::insert(Channel channel) {
  const Int id = channel.id;
  by_owner_[channel.owner].insert(id);
  if (channel.scope != 0) {
    by_scope_.emplace(channel.scope, id);
  }
  if (channel.is_timer) {
    ++timer_count_;
    if (ChannelIds::is_small(id)) {
      ++small_timers_[channel.owner];
    }
  }
  channels_.emplace(id, std::move(channel));
}

Channel Channels::extract(Int id) {
  Channel channel = std::move(channels_.extract(id).mapped());
  const auto owned = by_owner_.find(channel.owner);
  owned->second.erase(id);
  if (owned->second.empty()) {
    by_owner_.erase(owned);
  }
  if (channel.is_timer) {
    --timer_count_;
    if (ChannelIds::is_small(id) && --small_timers_.at(channel.owner) == 0) {
      small_timers_.erase(channel.owner);
    }
  }
  by_scope_.erase({channel.scope, id});
  alarms_.erase({channel.next_beat, id});
  transaction_.changes().forget(RecordKind::Channel, id);
  return channel;
}

Int Channels::create(Channel channel) {
  Int id = ids_.issue();
  while (channels_.contains(id)) {
    id = ids_.issue();
  }
  channel.id = id;
  insert(std::move(channel));
  transaction_.changes().add(RecordKind::Channel, id);
  transaction_.changes().touch(RecordKind::LastChannel, 0);
  // A rollback does not free the id, since the task may already have told it to the outside.
  transaction_.on_rollback([this, id] { extract(id); });
  return id;
}

void Channels::erase(Int id) {
  auto channel = std::make_shared<Channel>(extract(id));
  // The messages that have records must be erased, and the others need no longer be written.
  const std::size_t unstored = channel->values.size() - channel->stored;
  std::size_t& parts = transaction_.changes().parts;
  parts = parts + channel->stored - unstored;
  transaction_.on_rollback([this, id, channel, unstored, &parts] {
    parts = parts + unstored - channel->stored;
    insert(std::move(*channel));
    arm(id);
    transaction_.changes().touch(RecordKind::Channel, id);
  });
}

void Channels::push(Channel& channel, Value value) {
  channel.values.push_back(std::move(value));
  transaction_.changes().touch(RecordKind::Channel, channel.id);
  ++transaction_.changes().parts;
  transaction_.on_rollback([this, id = channel.id] {
    edit(id)->values.pop_back();
    --transaction_.changes().parts;
  });
}

Value Channels::pop(Channel& channel) {
  MOOD_ASSERT(!channel.values.empty());
  Value value = std::move(channel.values.front());
  channel.values.pop_front();
  ChangeSet& changes = transaction_.changes();
  changes.touch(RecordKind::Channel, channel.id);
  transaction_.on_rollback([this, id = channel.id, value, stored = channel.stored] {
    edit(id)->values.push_front(value);
    edit(id)->stored = stored;
    std::size_t& parts = transaction_.changes().parts;
    parts = stored > 0 ? parts - 1 : parts + 1;
  });
  if (channel.stored > 0) {
    --channel.stored;
    ++changes.parts;
  } else {
    --changes.parts;
  }
  return value;
}

// The first in line. Any before it that have lost the right to use the channel get E_PERM.
[[gnu::always_inline]] inline std::optional<Waiter> Channels::next_waiter(
    WaitKey key, ObjId owner, const TaskSettings& settings) {
  std::optional<Waiter> waiter = waits_.first(key);
  while (waiter && !controls(settings.world(), waiter->task->account, owner)) [[unlikely]] {
    waits_.wake(*waiter->task,
                Raised::because(Error::Perm, "the channel belongs to another programmer"));
    waiter = waits_.first(key);
  }
  return waiter;
}

std::optional<Value> Channels::try_send(Int id, const Value& value, const TaskSettings& settings) {
  Channel* channel = edit(id);
  if (channel == nullptr || channel->closed) {
    return answers_.closed();
  }
  // Such a message would block the channel for good.
  if (answers_.received_weight(value) > settings.max_list_weight()) {
    return Value(Error::Quota);
  }
  if (const auto receiver = next_waiter(receivers(id), channel->owner, settings)) {
    waits_.satisfy(*receiver, answers_.received(value));
  } else if (channel->values.size() < channel->capacity) {
    push(*channel, value);
  } else {
    return std::nullopt;
  }
  return answers_.sent();
}

std::optional<Value> Channels::try_receive(Int id, const TaskSettings& settings) {
  catch_up(id);
  Channel* channel = edit(id);
  if (channel == nullptr) {
    return answers_.closed();
  }
  const std::optional<Waiter> sender = next_waiter(senders(id), channel->owner, settings);
  const bool is_buffered = !channel->values.empty();
  std::optional<Value> answer;
  if (is_buffered || sender) {
    const Value& message = is_buffered ? channel->values.front() : sender->offered();
    if (answers_.received_weight(message) > settings.max_list_weight()) {
      return Value(Error::Quota);
    }
    answer = answers_.received(is_buffered ? pop(*channel) : Value(message));
  }
  if (sender) {
    if (is_buffered) {
      push(*channel, sender->offered());
    }
    waits_.satisfy(*sender, answers_.sent());
  }
  if (channel->closed && channel->values.empty()) {
    erase(id);
  }
  return answer;
}

void Channels::close(Int id) {
  Channel* channel = edit(id);
  if (channel == nullptr || channel->closed) {
    return;
  }
  channel->closed = true;
  transaction_.on_rollback([this, id] { edit(id)->closed = false; });
  set_next_beat(*channel, kNever);
  waits_.satisfy_all(receivers(id), answers_.closed());
  waits_.satisfy_all(senders(id), answers_.closed());
  if (channel->values.empty()) {
    erase(id);
  }
}

void Channels::end_scope(Int scope) {
  for (auto entry = by_scope_.lower_bound({scope, 0});
       entry != by_scope_.end() && entry->first == scope;
       entry = by_scope_.lower_bound({scope, 0})) {
    const Int id = entry->second;
    close(id);
    if (channels_.contains(id)) {
      erase(id);
    }
  }
}

void Channels::set_next_beat(Channel& channel, Microseconds moment) {
  transaction_.on_rollback([this, id = channel.id, before = channel.next_beat] {
    set_next_beat(*edit(id), before);
    arm(id);
  });
  alarms_.erase({channel.next_beat, channel.id});
  channel.next_beat = moment;
  transaction_.changes().touch(RecordKind::Channel, channel.id);
}

// For a timer, delivers the latest beat that has come, in place of any that nobody took.
void Channels::catch_up(Int id) {
  Channel* channel = edit(id);
  if (channel == nullptr || channel->next_beat == kNever) {
    return;
  }
  const Microseconds late = timeline_.now() - channel->next_beat;
  if (late < 0) {
    return;
  }
  const Microseconds interval = channel->interval;
  const Microseconds beat = channel->next_beat + (interval == 0 ? 0 : late - (late % interval));
  if (!channel->values.empty()) {
    pop(*channel);
  }
  if (const auto receiver = waits_.first(receivers(id))) {
    waits_.satisfy(*receiver, answers_.received(timeline_.date_of(beat)));
  } else {
    push(*channel, timeline_.date_of(beat));
  }
  if (interval == 0) {
    close(id);
    return;
  }
  set_next_beat(*channel, beat + interval);
  if (waits_.count(receivers(id)) > 0) {
    arm(id);
  }
}

// A rollback leaves the mark, which only lets the timer end once nothing holds its id.
bool Channels::mark_awaited(Int id) {
  Channel* channel = edit(id);
  if (channel == nullptr || !channel->is_timer) {
    return false;
  }
  if (!std::exchange(channel->was_awaited, true)) {
    transaction_.changes().touch(RecordKind::Channel, id);
  }
  return true;
}

void Channels::begin_waiting(Int id) {
  if (timer_count_ > 0 && mark_awaited(id)) {
    arm(id);
  }
}

void Channels::arm(Int id) {
  if (const Channel* channel = find(id); channel != nullptr && channel->next_beat != kNever) {
    alarms_.emplace(channel->next_beat, id);
  }
}

void Channels::ring_next_alarm() {
  catch_up(alarms_.begin()->second);
}

}  // namespace mood
