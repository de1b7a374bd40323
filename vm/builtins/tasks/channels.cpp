// The builtins of channels and timers, and task_select(), which waits for the first of several
// cases.
#include "vm/tasks/waiting/channels.h"

#include <algorithm>
#include <optional>
#include <string>

#include "db/value/list.h"
#include "vm/builtins/tasks/coordinator.h"
#include "vm/builtins/tasks/families.h"
#include "vm/builtins/tasks/refusals.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/waiting/channel_sweeper.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood {
namespace {

bool has_room(const ChannelControls& use, ObjId owner) {
  return use.settings.allows(Setting::MaxChannels, use.channels.counted_against(owner) + 1);
}

Result open_channel(ChannelControls& use, const Call& call, Channel channel) {
  if (const bool is_full = !has_room(use, call.programmer()); is_full || use.sweeper.is_due()) {
    // A programmer who stays full causes a sweep with each call.
    if (call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
    use.sweeper.sweep(is_full ? std::optional(call.programmer()) : std::nullopt);
    if (!has_room(use, call.programmer())) {
      return call.raise(TaskSettings::exceeded(Setting::MaxChannels));
    }
  }
  const Int scope = use.scopes.scope_for(use.coordinator.running(), call.programmer());
  channel.owner = call.programmer();
  channel.scope = scope;
  const Int id = use.channels.create(std::move(channel));
  // If the scope's verb has already ended, the new channel is closed at once, like its others.
  if (scope != 0 && use.scopes.at(scope).phase == Scope::Phase::Closed) {
    use.channels.end_scope(scope);
  }
  return id;
}

Result channel_create(ChannelControls& use, Call& call, std::optional<Int> capacity) {
  if (capacity && *capacity < 0) {
    return refuse_negative(call, 1, "capacity");
  }
  const auto size = static_cast<std::size_t>(capacity.value_or(0));
  if (!use.settings.allows(Setting::MaxChannelCapacity, size)) {
    return call.raise(TaskSettings::exceeded(Setting::MaxChannelCapacity));
  }
  return open_channel(use, call, {.capacity = size});
}

Result timer_channel(ChannelControls& use, Call& call, Number seconds, std::optional<bool> repeat) {
  const Microseconds span = to_microseconds(seconds.real());
  const bool repeats = repeat.value_or(false);
  if (seconds.real() < 0) {
    return refuse_negative(call, 1, "time");
  }
  if (repeats && span == 0) {
    return refuse(call, Error::InvArg, Culprit::argument(1),
                  "a timer that repeats needs at least a microsecond");
  }
  return open_channel(use, call,
                      {.capacity = 1,
                       .is_timer = true,
                       .next_beat = use.timeline.now() + span,
                       .interval = repeats ? span : 0});
}

Result channel_send(ChannelControls& use, Call& call, Int id, const Value& value,
                    std::optional<Number> timeout) {
  return use.coordinator.await(call, {{WaitKey::Kind::Send, id}, value}, timeout);
}

Result channel_recv(ChannelControls& use, Call& call, Int id, std::optional<Number> timeout) {
  return use.coordinator.await(call, {{WaitKey::Kind::Receive, id}}, timeout);
}

Result channel_close(ChannelControls& use, Call& call, Int id) {
  if (const Error error = use.coordinator.check_channel(call, id); error != Error::None) {
    return use.coordinator.refuse_target(call, error, {WaitKey::Kind::Receive, id},
                                         Culprit::argument(1));
  }
  use.channels.close(id);
  return {};
}

Result channels(ChannelControls& use, Call& call) {
  Value list = Value::list_of();
  for (const Int id : use.channels.owned_by(call.programmer())) {
    list_append(list, id);
  }
  return call.within_quota(std::move(list));
}

// Reads {"recv", channel}, {"task", id} or {"send", channel, value}. Gives nothing for anything
// else.
std::optional<WaitCase> parse_case(const Call& call, const Value& item) {
  if (!item.is(Type::List) || item.as_list().size() < 2 || !item.as_list()[1].is(Type::Int)) {
    return std::nullopt;
  }
  const List& parts = item.as_list();
  const Int target = parts[1].as_int();
  if (parts.size() == 2 && is_word(call, parts[0], "recv")) {
    return WaitCase{{WaitKey::Kind::Receive, target}};
  }
  if (parts.size() == 2 && is_word(call, parts[0], "task")) {
    return WaitCase{{WaitKey::Kind::Join, target}};
  }
  if (parts.size() == 3 && is_word(call, parts[0], "send")) {
    return WaitCase{{WaitKey::Kind::Send, target}, parts[2]};
  }
  return std::nullopt;
}

// Says why parse_case() gave nothing for the item.
std::string fault_in_case(const Call& call, const Value& item) {
  if (!item.is(Type::List) || item.as_list().empty()) {
    return R"(it must be {"recv", channel}, {"send", channel, value} or {"task", id}, not )" +
           (item.is(Type::List) ? "{}" : mention(item));
  }
  const List& parts = item.as_list();
  const bool sends = is_word(call, parts[0], "send");
  const bool joins = is_word(call, parts[0], "task");
  if (!sends && !joins && !is_word(call, parts[0], "recv")) {
    return R"(it must begin with "recv", "send" or "task", not )" + mention(parts[0]);
  }
  if (parts.size() == (sends ? 3 : 2)) {
    return "the id must be an integer, not " + mention(parts[1]);
  }
  if (sends) {
    return R"(it must have three items: {"send", channel, value})";
  }
  return joins ? R"(it must have two items: {"task", id})"
               : R"(it must have two items: {"recv", channel})";
}

struct SelectOptions {
  // Applies one entry of task_select()'s options.
  OptionFault set(const Call& call, const Value& name, const Value& value) {
    if (is_word(call, name, "timeout")) {
      if (value.is_number()) {
        timeout = Number{value}.real();
      }
      return check_timeout_option(value);
    }
    if (!is_word(call, name, "policy")) {
      return {Error::InvArg, R"(the options are "policy" and "timeout")"};
    }
    round_robin = is_word(call, value, "round_robin");
    if (!round_robin && !is_word(call, value, "priority")) {
      return {Error::InvArg, R"(it must be "priority" or "round_robin")"};
    }
    return {};
  }

  std::optional<double> timeout;
  bool round_robin = false;
};

// Carries out the first case that can be met now, or else waits. With the round-robin policy, the
// search starts after the case that the task's last round-robin select chose.
Result select(ChannelControls& use, const Call& call, Ref<Wait> wait,
              const SelectOptions& options) {
  const std::size_t count = wait->cases.size();
  const std::size_t first =
      options.round_robin ? use.coordinator.running().extended().next_case : 0;
  for (std::size_t tried = 0; tried < count; ++tried) {
    const std::size_t index = (first + tried) % count;
    if (auto outcome = use.coordinator.attempt(wait->cases[index], Answers::kNumberingWeight)) {
      if (outcome->is(Type::Err)) {
        return refuse_size(call);
      }
      if (options.round_robin) {
        use.coordinator.running().extras->next_case = static_cast<std::uint32_t>(index + 1);
      }
      return Value::list_of({index + 1, std::move(*outcome)});
    }
  }
  return use.coordinator.wait(call, std::move(wait), options.timeout,
                              Value::list_of({0, use.coordinator.answers().timeout()}));
}

Result task_select(ChannelControls& use, Call& call, const List& cases, const Map* option_map) {
  SelectOptions options;
  for (const auto& [name, value] : entries_of(option_map)) {
    if (const OptionFault fault = options.set(call, name, value); fault.error != Error::None) {
      return refuse_option(call, fault, name);
    }
  }
  if (cases.empty()) {
    return refuse(call, Error::InvArg, Culprit::argument(1), "there must be at least one case");
  }
  if (!use.settings.allows(Setting::MaxSelectCases, cases.size())) {
    return call.raise(TaskSettings::exceeded(Setting::MaxSelectCases));
  }
  auto wait = make_ref<Wait>(options.round_robin ? Wait::Kind::RoundRobin : Wait::Kind::Select);
  wait->cases.reserve(cases.size());
  for (const Value& item : cases) {
    const Culprit culprit = Culprit::select_case(wait->cases.size() + 1);
    std::optional<WaitCase> wait_case = parse_case(call, item);
    if (!wait_case) {
      return refuse(call, Error::InvArg, culprit, fault_in_case(call, item));
    }
    if (const Error error = use.coordinator.check(call, wait_case->key); error != Error::None) {
      return use.coordinator.refuse_target(call, error, wait_case->key, culprit);
    }
    if (wait_case->key.kind == WaitKey::Kind::Receive) {
      use.channels.note_awaited(wait_case->key.target);
    }
    wait->cases.push_back(std::move(*wait_case));
  }
  return select(use, call, std::move(wait), options);
}

}  // namespace

void add_channel_builtins(BuiltinTable& table, ChannelControls controls) {
  auto& use = table.own<ChannelControls>(controls);
  table.begin_family("Channels");
  table.add<channel_create>(use, "channel_create([capacity])",
                            "Makes a channel. With no capacity, senders wait for a receiver.");
  table.add<channel_send>(use, "channel_send(channel, value [, timeout])",
                          "Sends a value, waiting while the channel is full.");
  table.add<channel_recv>(use, "channel_recv(channel [, timeout])",
                          "Takes a value, waiting while the channel is empty.");
  table
      .add<channel_close>(use, "channel_close(channel)",
                          "Refuses further values, and wakes all who wait on the channel.")
      .frees_memory();
  table.add<channels>(use, "channels()", "Lists your channels.");
  table.add<timer_channel>(use, "timer_channel(seconds [, repeat])",
                           "Makes a channel that gets the due time, once or at intervals.");
  table.add<task_select>(use, "task_select(cases [, options])",
                         "Waits for the first of several tasks, sends and receives.");
}

}  // namespace mood
