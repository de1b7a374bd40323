// The keys and values of maps.
#include <utility>

#include "db/value/list.h"
#include "db/value/print.h"
#include "vm/builtins/values/families.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

// An anonymous object can be a key, but worlds expect mapdelete() and maphaskey() to refuse one.
bool is_accepted_key(const Value& key) {
  return is_map_key(key) && !key.is(Type::Anon);
}

// A map's own lookup ignores case, so with Case::Match the key that it finds is compared again.
const Value* find_value(const Map& map, const Value& key, Text text, Case rule) {
  const MapEntry* entry = is_map_key(key) ? map.find_entry(key, text) : nullptr;
  if (entry == nullptr ||
      (rule == Case::Match && key.is(Type::Str) && entry->key.view() != key.view())) {
    return nullptr;
  }
  return &entry->value;
}

// The map may be edited in place, so a failure must leave it unchanged. Every key is therefore
// checked before any is removed. A key that is listed twice counts as missing the second time.
Result delete_keys(const Call& call, Value& map, const List& keys) {
  const Text text = call.text();
  Value seen = Value::empty_map();
  for (const Value& key : keys) {
    if (!is_accepted_key(key)) {
      return Error::Type;
    }
    if (map.as_map().find(key, text) == nullptr ||
        !map_exchange(seen, key, 0, text).is(Type::None)) {
      const RefusalScope scope(Refusable::Anything);
      return call.raise(Error::Range, "Key " + to_literal(key) + " not found in map", key);
    }
  }
  for (const Value& key : keys) {
    call.before_erase(map, key);
    map_erase(map, key, text);
  }
  return std::move(map);
}

Result delete_key(Call& call, Editable<Map> map, const Value& key) {
  if (key.is(Type::List) && call.dialect().mapdelete_takes_lists) {
    return delete_keys(call, map.value, key.as_list());
  }
  if (!is_accepted_key(key)) {
    return Error::Type;
  }
  call.before_erase(map.value, key);
  return map_erase(map.value, key, call.text()) ? Result(std::move(map.value)) : Error::Range;
}

Value column_of(const Map& map, Value MapEntry::* column) {
  Value list = list_with_capacity(map.size());
  for (const MapEntry& entry : map.entries()) {
    list_append(list, entry.*column);
  }
  return list;
}

Result keys_of(Call& /*call*/, const Map& map) {
  return column_of(map, &MapEntry::key);
}

Result values_of(Call& call, const Map& map, Rest keys) {
  if (keys.empty()) {
    return column_of(map, &MapEntry::value);
  }
  Value values = list_with_capacity(keys.size());
  for (const Value& key : keys) {
    const Value* value = find_value(map, key, call.text(), Case::Match);
    if (value == nullptr) {
      return Error::Range;
    }
    list_append(values, *value);
  }
  return is_unreasonably_heavy(call, values) ? call.over_quota() : std::move(values);
}

Result has_key(Call& call, const Map& map, const Value& key, std::optional<Int> case_matters) {
  if (!is_accepted_key(key)) {
    return Error::Type;
  }
  return find_value(map, key, call.text(), case_rule(case_matters)) != nullptr;
}

}  // namespace

void add_map_builtins(BuiltinTable& table) {
  table.add<keys_of>("mapkeys(map)", "Lists a map's keys, in order.");
  table.add<values_of>("mapvalues(map [, key...])",
                       "Lists a map's values, or those of the given keys, whose case matters.");
  table.add<has_key>("maphaskey(map, key [, case_matters])", "Tells whether a map has a key.");
  table.add<delete_key>("mapdelete(map, key)", "Removes a key, or a list of keys, from a map.");
}

}  // namespace mood
