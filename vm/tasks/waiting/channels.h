// Channels: bounded queues of values between tasks, and timers that look like them.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "vm/tasks/state/timeline.h"
#include "vm/tasks/waiting/answers.h"
#include "vm/tasks/waiting/channel_ids.h"

namespace mood {

class TaskSettings;
class Transaction;
class Waits;
struct Waiter;

struct Channel {
  Int id = 0;
  ObjId owner = kNothing;
  Int scope = 0;  // The scope that the channel ends with, or 0.
  std::size_t capacity = 0;
  std::deque<Value> values;
  std::size_t stored = 0;  // How many of the values, from the oldest on, the store has records of.
  bool closed = false;
  bool is_timer = false;
  bool was_awaited = false;  // It is a timer that a task has waited on, or named in a select.
  Microseconds next_beat = kNever;  // When a timer next delivers a value.
  Microseconds interval = 0;        // 0 for a timer that beats once.
};

// Callers must check their own permissions, and the limits on channels. Ids are not
// reused (channel_ids.h), so a channel that has ended needs no record to go on answering
// {"closed"}.
class Channels {
 public:
  Channels(Waits& waits, Transaction& transaction, const Timeline& timeline,
           const Dialect& dialect);

  std::size_t size() const { return channels_.size(); }
  std::size_t timer_count() const { return timer_count_; }
  const std::map<Int, Channel>& all() const { return channels_; }
  bool was_issued(Int id) const { return ids_.was_issued(id); }
  const Channel* find(Int id) const;
  // The ids of the owner's channels, oldest first.
  const std::set<Int>& owned_by(ObjId owner) const;
  // How many of them count toward the limit. A timer with a small id does not: a world may hold
  // that integer for other reasons, which would keep the timer and its place for ever.
  std::size_t counted_against(ObjId owner) const;

  // Adds the channel under a new id, and returns the id.
  Int create(Channel channel);
  // Each returns the builtin's answer, or nothing if the calling task would have to wait. If the
  // message is too large to be received, they move nothing and return E_QUOTA.
  std::optional<Value> try_send(Int id, const Value& value, const TaskSettings& settings);
  std::optional<Value> try_receive(Int id, const TaskSettings& settings);
  void close(Int id);
  // Closes the scope's channels, and drops what they hold.
  void end_scope(Int scope);
  // Ends a channel that exists and that no task waits on, and drops what it holds.
  void erase(Int id);

  // These two do nothing unless the channel is a timer. Call the first for each channel that a
  // select is to receive from, and the second when a task begins to wait on the channel. That sets
  // an alarm for the next beat. A timer that nobody waits on needs no alarm, since try_receive()
  // delivers any beat that has come.
  void note_awaited(Int id) {
    if (timer_count_ > 0) {
      mark_awaited(id);
    }
  }
  void begin_waiting(Int id);
  Microseconds next_alarm() const { return alarms_.empty() ? kNever : alarms_.begin()->first; }
  // Delivers the beat of the earliest alarm. Call it only once next_alarm() has come.
  void ring_next_alarm();

  // For storage.
  ChannelIds& ids() { return ids_; }
  // The channel's values are ones that have no records yet.
  void restore(Channel channel);
  // Gives a restored channel a message that has a record. `index` counts among such messages.
  void restore_message(Int id, std::size_t index, Value message);
  // Notes that the store has been given all the channel's messages.
  void note_stored(Int id);

 private:
  Channel* edit(Int id);
  void insert(Channel channel);
  Channel extract(Int id);
  void push(Channel& channel, Value value);
  Value pop(Channel& channel);
  void set_next_beat(Channel& channel, Microseconds moment);
  void catch_up(Int id);
  void arm(Int id);
  // Returns whether the channel is a timer.
  bool mark_awaited(Int id);
  std::optional<Waiter> next_waiter(WaitKey key, ObjId owner, const TaskSettings& settings);

  Waits& waits_;
  Transaction& transaction_;
  const Timeline& timeline_;
  Answers answers_;
  std::map<Int, Channel> channels_;
  std::map<ObjId, std::set<Int>> by_owner_;
  std::set<std::pair<Int, Int>> by_scope_;         // {scope, channel}
  std::set<std::pair<Microseconds, Int>> alarms_;  // {beat, channel}
  const std::set<Int> none_;
  std::map<ObjId, std::size_t> small_timers_;  // How many timers with small ids each owner has.
  std::size_t timer_count_ = 0;
  ChannelIds ids_;
};

}  // namespace mood
