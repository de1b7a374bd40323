#include "db/value/parts.h"

#include "db/value/str.h"

namespace mood {

FormerPart::FormerPart(const Value& whole, std::vector<Value> keys, Text text)
    : keys_(std::move(keys)) {
  const Value* part = &whole;
  for (Value& key : keys_) {
    if (part->is(Type::List)) {
      part = find_in(*part, key, text);
    } else if (const MapEntry* entry = part->as_map().find_entry(key, text)) {
      key = entry->key;
      part = &entry->value;
    } else {
      return;
    }
  }
  value_ = *part;
  existed_ = true;
}

FormerPart::FormerPart(const Value& whole, std::size_t index, std::size_t count)
    : value_(whole.is(Type::Str) ? Value(whole.view().substr(index, count))
                                 : list_copying(whole.as_list().items().subspan(index, count))),
      before_(index),
      after_(places_in(whole) - index - count) {}

// On the way down, each container is taken out of the one around it, so that it has no extra
// reference and is edited without a copy. On the way up, each is put back.
void FormerPart::restore(Value& whole, Text text) const {
  if (keys_.empty()) {
    const std::size_t count = places_in(whole) - before_ - after_;
    return whole.is(Type::Str) ? str_replace(whole, before_, count, value_.view())
                               : list_replace(whole, before_, count, value_.as_list().items());
  }
  std::vector<Value> containers;
  containers.reserve(keys_.size());
  containers.push_back(std::move(whole));
  while (containers.size() < keys_.size()) {
    containers.push_back(exchange_in(containers.back(), keys_[containers.size() - 1], 0, text));
  }
  Value part = value_;
  for (std::size_t level = keys_.size(); level-- > 0;) {
    if (!existed_ && level + 1 == keys_.size()) {
      map_erase(containers[level], keys_[level], text);
    } else {
      exchange_in(containers[level], keys_[level], std::move(part), text);
    }
    part = std::move(containers[level]);
  }
  whole = std::move(part);
}

}  // namespace mood
