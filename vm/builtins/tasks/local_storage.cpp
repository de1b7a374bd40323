#include "vm/builtins/tasks/local_storage.h"

#include <optional>

#include "db/value/compare.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "vm/builtins/tasks/refusals.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/tasks/state/task_table.h"

namespace mood {
namespace {

Value& local_storage(TaskTable& tasks) {
  Value& local = tasks.running->extended().local;
  if (local.is(Type::None)) {
    local = Value::empty_map();
  }
  return local;
}

// A list or a map cannot be the key of a map, but set_task_local() accepts either as a key. All
// such keys share one entry of the storage, under this name, which is a list of {key, value} pairs.
constexpr std::string_view kCompoundKeys = "(compound keys)";

std::optional<std::size_t> find_pair(const Value* pairs, const Value& key, Text text) {
  if (pairs == nullptr || !pairs->is(Type::List)) {
    return std::nullopt;
  }
  const List& list = pairs->as_list();
  for (std::size_t index = 0; index < list.size(); ++index) {
    const Value& pair = list[index];
    if (pair.is(Type::List) && pair.as_list().size() == 2 && equal(pair.as_list()[0], key, text)) {
      return index;
    }
  }
  return std::nullopt;
}

Value with_pair(const Value* old_pairs, const Value& key, const Value& value, Text text) {
  Value pairs = old_pairs != nullptr && old_pairs->is(Type::List) ? *old_pairs : Value::list_of();
  if (const auto index = find_pair(&pairs, key, text)) {
    list_exchange(pairs, *index, Value::list_of({key, value}));
  } else {
    list_append(pairs, Value::list_of({key, value}));
  }
  return pairs;
}

// For the forms that take a key, which ToastStunt does not have.
Result refuse_key(const Call& call, Error error) {
  return refuse(call, error, Culprit::argument(1),
                error == Error::Range ? "the task's storage has no such key"
                                      : "the task's storage is not a map, so it has no keys");
}

// With one argument, replaces the whole storage. With two, they are a key and its value.
Result set_task_local(TaskTable& tasks, Call& call, const Value& first, const Value* second) {
  Value& local = local_storage(tasks);
  if (second == nullptr) {
    local = first;
    return {};
  }
  if (!local.is(Type::Map)) {
    return refuse_key(call, Error::Type);
  }
  Value key = is_map_key(first) ? first : kCompoundKeys;
  const Value* old = local.as_map().find(key, call.text());
  Value value = is_map_key(first) ? *second : with_pair(old, first, *second, call.text());
  const std::size_t weight = old != nullptr ? local.weight() - old->weight()
                                            : local.weight() + key.weight() + kMapEntryWeight;
  const bool has_heavy_pairs = !is_map_key(first) && value.weight() > call.limits().max_list_weight;
  if (has_heavy_pairs || weight + value.weight() > call.limits().max_map_weight) {
    return call.over_quota();
  }
  map_exchange(local, std::move(key), std::move(value), call.text());
  return {};
}

Result task_local(TaskTable& tasks, Call& call, const Value* key) {
  const Value& local = local_storage(tasks);
  if (key == nullptr) {
    return local;
  }
  if (!local.is(Type::Map)) {
    return refuse_key(call, Error::Type);
  }
  if (is_map_key(*key)) {
    const Value* value = local.as_map().find(*key, call.text());
    return value != nullptr ? Result(*value) : refuse_key(call, Error::Range);
  }
  const Value* pairs = local.as_map().find(kCompoundKeys);
  const auto index = find_pair(pairs, *key, call.text());
  return index ? Result(pairs->as_list()[*index].as_list()[1]) : refuse_key(call, Error::Range);
}

}  // namespace

void add_local_storage_builtins(BuiltinTable& table, TaskTable& tasks) {
  table
      .add<set_task_local>(tasks, "set_task_local([key,] value)",
                           "Replaces the task's own storage, or one entry of it.")
      .wizard_only();
  table.add<task_local>(tasks, "task_local([key])", "Gives the task's own storage, or one entry.")
      .wizard_only();
}

}  // namespace mood
