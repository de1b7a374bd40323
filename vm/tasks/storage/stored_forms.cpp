// These are the stored forms. So that old ones stay readable, add to a list only at its end:
//
//   notes     {parent, fork line, named
//              [, kind, state, first owner, ticks, time, endings [, index of the oldest ending]]}
//   details   a map with any of
//     "wait"          {kind, {{case kind, target, value}, ...}}
//     "raises"        {code, message, value}, or "returns" for an error that is not raised
//     "cancelled"     whether E_INTRPT is still owed
//     "cancelled_by"  {{programmer, whether it is owed to them}, ...}, unless only by the owner
//     "mailbox"       the messages
//     "senders"       {{programmer, count of messages}, ...}, unless the owner sent them all
//     "scope"         {the one that it belongs to, its place there, its innermost}
//     "next_case"     where a round-robin select begins
//   ending    {id, how it ended, value, owner}
//   channel   {owner, scope, capacity, values, closed, is a timer, next beat, interval
//              [, was awaited]}
//   counter   the last channel id, or {that, the last small id} in a world that has small ids
//   message   {channel, value}
//   scope     {outer, owner, programmer, unused, frame depth, phase, max children,
//              ticks left, deadline, last place, {{place, ending}, ...}}
//   outcome   {scope, place, ending}
//
// A channel's values and a scope's endings are written as empty lists, since each has a record of
// its own, but are read from the worlds that have them there. A channel's messages are in the order
// of their records' ids.
//
// A moment is a date as a float, or 0 for never. A span of time is in microseconds.
#include "vm/tasks/storage/stored_forms.h"

#include <algorithm>
#include <iterator>
#include <string>

#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "vm/tasks/storage/freeze.h"
#include "vm/tasks/storage/thaw.h"
#include "vm/tasks/waiting/cancellations.h"
#include "vm/tasks/waiting/kept_outcomes.h"

namespace mood {
namespace {

// Reads a list's items in order, and throws ThawError if one is missing, mistyped or out of range.
class Fields {
 public:
  explicit Fields(const Value& list) {
    require(list.is(Type::List));
    rest_ = list.as_list().items();
  }

  static void require(bool condition) {
    if (!condition) {
      throw ThawError("the scheduler's record of it is damaged");
    }
  }

  bool at_end() const { return rest_.empty(); }
  const Value& any() {
    require(!rest_.empty());
    const Value& value = rest_.front();
    rest_ = rest_.subspan(1);
    return value;
  }
  const Value& of(Type type) {
    const Value& value = any();
    require(value.is(type));
    return value;
  }
  Int integer(Int least = 0, Int most = INT64_MAX) {
    const Int value = of(Type::Int).as_int();
    require(value >= least && value <= most);
    return value;
  }
  std::size_t size() { return static_cast<std::size_t>(integer()); }
  TaskId task_id() { return static_cast<TaskId>(integer(INT32_MIN, INT32_MAX)); }
  bool flag() { return any().is_true(); }
  ObjId object() { return of(Type::Obj).as_obj(); }
  const List& list() { return of(Type::List).as_list(); }
  template <typename Enum>
  Enum up_to(Enum last) {
    return static_cast<Enum>(integer(0, static_cast<Int>(last)));
  }
  Microseconds moment(const Timeline& timeline) {
    const Value& date = any();
    return date.is(Type::Float) ? timeline.moment_of(date.as_float()) : kNever;
  }

 private:
  std::span<const Value> rest_;
};

template <typename Enum>
Value code_of(Enum enumerator) {
  return static_cast<Int>(enumerator);
}

Value moment_form(Microseconds moment, const Timeline& timeline) {
  return moment == kNever ? Value() : Value(timeline.date_of(moment));
}

Value outcome_form(const TaskOutcome& outcome) {
  return Value::list_of({outcome.id, code_of(outcome.ending), outcome.value, outcome.owner});
}

TaskOutcome read_outcome(const Value& form) {
  Fields fields(form);
  return {fields.task_id(), fields.up_to(Ending::Disk), fields.any(), fields.object()};
}

// Brings the cached form of the kept outcomes up to date, at the cost of the new ones only.
void update_kept_form(TaskExtras& extras) {
  if (extras.newly_kept == 0) {
    return;
  }
  const std::list<TaskOutcome>& kept = extras.kept;
  const std::size_t fresh = std::min<std::size_t>(extras.newly_kept, kept.size());
  extras.newly_kept = 0;
  RareExtras& rare = extras.rarities();
  if (!rare.kept_form.is(Type::List)) {
    rare.kept_form = list_with_capacity(fresh);
  }
  for (auto outcome = std::prev(kept.end(), static_cast<std::ptrdiff_t>(fresh));
       outcome != kept.end(); ++outcome) {
    if (rare.kept_form.as_list().size() < kept.size()) {
      list_append(rare.kept_form, outcome_form(*outcome));
    } else {
      list_exchange(rare.kept_form, rare.oldest_kept, outcome_form(*outcome));
      rare.oldest_kept = (rare.oldest_kept + 1) % kept.size();
    }
  }
}

Value notes_of(const Task& task) {
  if (!task.extras) {
    return Value::list_of({task.parent, task.fork_line, bool{task.named}});
  }
  const TaskExtras& extras = *task.extras;
  update_kept_form(*task.extras);
  const bool keeps_any = !extras.kept.empty();
  Value notes = Value::list_of({task.parent, task.fork_line, bool{task.named}, code_of(task.kind),
                                code_of(task.state), extras.first_owner, extras.ticks, extras.time,
                                keeps_any ? extras.rare->kept_form : Value::list_of()});
  if (keeps_any && extras.rare->oldest_kept != 0) {
    list_append(notes, extras.rare->oldest_kept);
  }
  return notes;
}

void read_kept(TaskExtras& extras, Fields& notes) {
  const Value& form = notes.of(Type::List);
  const List& ring = form.as_list();
  if (ring.empty()) {
    return;
  }
  const std::size_t oldest = notes.at_end() ? 0 : notes.size();
  Fields::require(oldest == 0 ||
                  (oldest < ring.size() && ring.size() >= KeptOutcomes::kMostPerParent));
  for (std::size_t age = 0; age < ring.size(); ++age) {
    extras.kept.push_back(read_outcome(ring[(oldest + age) % ring.size()]));
  }
  extras.rarities().kept_form = form;
  extras.rare->oldest_kept = oldest;
}

void read_notes(Task& task, const Value& notes) {
  Fields fields(notes);
  task.parent = fields.task_id();
  task.fork_line = static_cast<int>(fields.integer(INT32_MIN, INT32_MAX));
  task.named = fields.flag();
  if (fields.at_end()) {
    return;
  }
  TaskExtras& extras = task.extended();
  task.kind = fields.up_to(TaskKind::Forked);
  const TaskState state = fields.up_to(TaskState::Woken);
  if (task.state == TaskState::Suspended &&
      (state == TaskState::Resumed || state == TaskState::Woken)) {
    task.state = state;
  }
  extras.first_owner = fields.object();
  extras.ticks = fields.integer(INT64_MIN);
  extras.time = fields.integer();
  read_kept(extras, fields);
}

Value wait_form(const Wait& wait) {
  Value cases = list_with_capacity(wait.cases.size());
  for (const auto& [key, value] : wait.cases) {
    list_append(cases, Value::list_of({code_of(key.kind), key.target, value}));
  }
  return Value::list_of({code_of(wait.kind), cases});
}

Ref<Wait> read_wait(const Value& form) {
  Fields fields(form);
  auto wait = make_ref<Wait>(fields.up_to(Wait::Kind::Scope));
  for (const Value& item : fields.list()) {
    Fields parts(item);
    wait->cases.push_back(
        {{parts.up_to(WaitKey::Kind::Scope), parts.integer(INT64_MIN)}, parts.any()});
  }
  Fields::require(wait->kind == Wait::Kind::Mail || !wait->cases.empty());
  return wait;
}

void set_detail(StoredTask& stored, std::string_view key, Value value) {
  if (!stored.details.is(Type::Map)) {
    stored.details = Value::empty_map();
  }
  map_set(stored.details, key, std::move(value));
}

void store_wake(StoredTask& stored, const Outcome& wake) {
  if (const auto* value = std::get_if<Value>(&wake)) {
    stored.wake_value = *value;
    if (value->is(Type::Err)) {
      set_detail(stored, "returns", 1);
    }
    return;
  }
  const auto& [code, message, value] = std::get<Raised>(wake);
  stored.wake_value = code.is(Type::Err) ? code : Value(Error::Intrpt);
  const bool is_plain = code.is(Type::Err) && message.is(Type::Str) &&
                        message.view() == error_message(code.as_error()) && value.is(Type::Int) &&
                        value.as_int() == 0;
  if (!is_plain) {
    set_detail(stored, "raises", Value::list_of({code, message, value}));
  }
}

void store_cancellations(StoredTask& stored, const Task& task) {
  const std::vector<Cancellation>& all = task.extras->rare->cancellations;
  set_detail(stored, "cancelled", std::ranges::any_of(all, &Cancellation::owed));
  if (all.size() > 1 || all.front().by != task.owner()) {
    Value form = list_with_capacity(all.size());
    for (const auto& [by, owed] : all) {
      list_append(form, Value::list_of({by, owed}));
    }
    set_detail(stored, "cancelled_by", std::move(form));
  }
}

void read_cancellations(Task& task, const Value& owed, const Value* form) {
  if (form == nullptr) {
    note_cancellation(task, {task.owner(), owed.is_true()});
    return;
  }
  for (Fields all(*form); !all.at_end();) {
    Fields fields(all.any());
    note_cancellation(task, {fields.object(), fields.flag()});
  }
}

void store_mail(StoredTask& stored, const Task& task) {
  set_detail(stored, "mailbox", task.extras->mailbox);
  const std::vector<MailBatch>& batches = task.extras->rare->mail_batches;
  if (batches.size() > 1 || batches.front().sender != task.owner()) {
    Value form = list_with_capacity(batches.size());
    for (const MailBatch& batch : batches) {
      list_append(form, Value::list_of({batch.sender, batch.count}));
    }
    set_detail(stored, "senders", std::move(form));
  }
}

void read_mail(Task& task, const Value& mailbox, const Value* senders) {
  Fields messages(mailbox);
  const auto add_batch = [&](ObjId sender, std::size_t count) {
    MailBatch batch{.sender = sender, .count = count};
    for (std::size_t index = 0; index < count; ++index) {
      batch.weight += messages.any().weight();
    }
    if (count > 0) {
      task.extras->rarities().mail_batches.push_back(batch);
    }
  };
  if (senders == nullptr) {
    add_batch(task.owner(), mailbox.as_list().size());
  } else {
    for (Fields all(*senders); !all.at_end();) {
      Fields fields(all.any());
      const ObjId sender = fields.object();
      add_batch(sender, fields.size());
    }
  }
  Fields::require(messages.at_end());
  task.extras->mailbox = mailbox;
}

void store_details(StoredTask& stored, const Task& task) {
  const TaskExtras& extras = *task.extras;
  if (task.cancelled) {
    store_cancellations(stored, task);
  }
  if (extras.mailbox.is_true()) {
    store_mail(stored, task);
  }
  if (extras.innermost_scope != 0) {
    set_detail(stored, "scope",
               Value::list_of({extras.scope, extras.place_in_scope, extras.innermost_scope}));
  }
  if (extras.next_case != 0) {
    set_detail(stored, "next_case", extras.next_case);
  }
}

void read_details(Task& task, const StoredTask& stored) {
  const Map& details = stored.details.as_map();
  TaskExtras& extras = task.extended();
  if (const Value* wait = details.find("wait"); wait != nullptr && !task.body) {
    extras.wait = read_wait(*wait);
    task.state = task.state == TaskState::Woken ? TaskState::Woken : TaskState::Waiting;
  }
  if (details.find("returns") != nullptr) {
    extras.wake = stored.wake_value;
  }
  if (const Value* raises = details.find("raises")) {
    Fields fields(*raises);
    extras.wake = Raised{fields.any(), fields.any(), fields.any()};
  }
  if (const Value* owed = details.find("cancelled")) {
    read_cancellations(task, *owed, details.find("cancelled_by"));
  }
  if (const Value* mailbox = details.find("mailbox")) {
    read_mail(task, *mailbox, details.find("senders"));
  }
  if (const Value* scope = details.find("scope")) {
    Fields fields(*scope);
    extras.scope = fields.integer();
    extras.place_in_scope = fields.integer();
    extras.innermost_scope = fields.integer(extras.scope);
  }
  if (const Value* next = details.find("next_case"); next != nullptr && next->is(Type::Int)) {
    extras.next_case = static_cast<std::uint32_t>(next->as_int());
  }
}

// Restores the state of a task that had begun: its local storage, and how its wait is to end.
void read_progress(Task& task, const StoredTask& stored, const Timeline& timeline) {
  TaskExtras& extras = task.extended();
  extras.first_owner = task.owner();
  extras.last_owner = task.owner();
  extras.local = stored.local;
  task.state = TaskState::Suspended;
  if (stored.state == StoredTask::State::Interrupted) {
    task.state = TaskState::Woken;
    task.key = timeline.now();
    extras.wake = Raised(Error::Intrpt);
  } else if (stored.wake_value.is(Type::Err)) {
    extras.wake = Raised(stored.wake_value.as_error());
  } else {
    extras.wake = stored.wake_value;
  }
}

}  // namespace

StoredTask stored_form(const Task& task, const Timeline& timeline) {
  StoredTask stored;
  stored.id = task.id;
  stored.sequence = static_cast<Int>(task.order);
  stored.notes = notes_of(task);
  if (task.due() != kNever && !task.waits_outside()) {
    stored.due = timeline.date_of(task.due());
  }
  if (task.extras) {
    store_details(stored, task);
  }
  if (task.body) {
    stored.frames.push_back(freeze(*task.body));
    return stored;
  }
  const TaskExtras& extras = *task.extras;
  stored.frames = freeze(*task.fiber);
  stored.max_depth = static_cast<int>(task.fiber->max_depth);
  stored.local = extras.local.is(Type::None) ? Value::empty_map() : extras.local;
  if (task.waits_outside()) {
    stored.state = StoredTask::State::Interrupted;
    stored.waiting_for =
        task.waits_for(Wait::Kind::Reading) ? "interrupted reading task" : extras.wait->description;
    return stored;
  }
  stored.state = StoredTask::State::Suspended;
  store_wake(stored, extras.wake);
  if (extras.wait) {
    set_detail(stored, "wait", wait_form(*extras.wait));
  }
  return stored;
}

std::unique_ptr<Task> read_task(const StoredTask& stored, Thawer& thawer,
                                const Timeline& timeline) {
  Fields::require(!stored.frames.empty() && stored.id >= kLeastTaskId && stored.id <= INT32_MAX);
  auto task = std::make_unique<Task>();
  task->id = static_cast<TaskId>(stored.id);
  task->key = stored.due ? timeline.moment_of(*stored.due) : kNever;
  task->order = static_cast<std::uint64_t>(std::max<Int>(stored.sequence, 0));
  task->stored = true;
  if (stored.state == StoredTask::State::Forked) {
    task->body = thawer.closure(stored.frames.front());
    task->fork_line = task->body->line();
  } else {
    task->fiber = thawer.fiber(stored);
    task->kind = stored.frames.front().fork ? TaskKind::Forked : TaskKind::Command;
    read_progress(*task, stored, timeline);
  }
  task->account = task->top().programmer;
  if (stored.notes.is(Type::List)) {
    read_notes(*task, stored.notes);
  }
  if (stored.details.is(Type::Map)) {
    read_details(*task, stored);
  }
  return task;
}

Value stored_form(const Channel& channel, const Timeline& timeline) {
  Value form = Value::list_of({channel.owner, channel.scope, channel.capacity, Value::list_of(),
                               channel.closed, channel.is_timer,
                               moment_form(channel.next_beat, timeline), channel.interval});
  if (channel.is_timer) {
    list_append(form, channel.was_awaited);
  }
  return form;
}

Channel read_channel(Int id, const Value& form, const Timeline& timeline) {
  Fields fields(form);
  Channel channel{
      .id = id, .owner = fields.object(), .scope = fields.integer(), .capacity = fields.size()};
  const List& values = fields.list();
  channel.values.assign(values.begin(), values.end());
  channel.closed = fields.flag();
  channel.is_timer = fields.flag();
  channel.next_beat = fields.moment(timeline);
  channel.interval = fields.integer(0, INT64_MAX / 2);
  // A timer whose record does not say may have lost a select.
  channel.was_awaited = channel.is_timer && (fields.at_end() || fields.flag());
  Fields::require(!channel.closed || channel.next_beat == kNever);
  return channel;
}

Value stored_form(const ChannelIds& ids) {
  return ids.last_small() == 0 ? Value(ids.last()) : Value::list_of({ids.last(), ids.last_small()});
}

void read_channel_ids(const Value& form, ChannelIds& ids) {
  const Value list = form.is(Type::List) ? form : Value::list_of({form});
  for (Fields fields(list); !fields.at_end();) {
    ids.note_issued(fields.integer(0, kHighestRecordId));
  }
}

Value stored_form(const Scope& scope, const Timeline& timeline) {
  return Value::list_of({scope.outer, scope.owner, scope.programmer, 0, scope.frame_depth,
                         code_of(scope.phase), scope.max_children, scope.ticks_left,
                         moment_form(scope.deadline, timeline), scope.last_place,
                         Value::list_of()});
}

Scope read_scope(Int id, const Value& form, const Timeline& timeline) {
  Fields::require(id > 0);
  Fields fields(form);
  Scope scope{.id = id,
              .outer = fields.integer(0, id - 1),
              .owner = fields.task_id(),
              .programmer = fields.object()};
  fields.any();
  scope.frame_depth = fields.size();
  scope.phase = fields.up_to(Scope::Phase::Closed);
  scope.max_children = fields.integer();
  scope.ticks_left = fields.integer();
  scope.deadline = fields.moment(timeline);
  scope.last_place = fields.integer();
  for (const Value& item : fields.list()) {
    Fields parts(item);
    const Int place = parts.integer();
    scope.ended.emplace(place, read_outcome(parts.any()));
  }
  return scope;
}

Value stored_form(const StoredMessage& message) {
  return Value::list_of({message.channel, message.value});
}

StoredMessage read_message(const Value& form) {
  Fields fields(form);
  return {fields.integer(), fields.any()};
}

Value stored_form(const StoredOutcome& outcome) {
  return Value::list_of({outcome.scope, outcome.place, outcome_form(outcome.outcome)});
}

StoredOutcome read_scope_outcome(const Value& form) {
  Fields fields(form);
  return {fields.integer(), fields.integer(), read_outcome(fields.any())};
}

}  // namespace mood
