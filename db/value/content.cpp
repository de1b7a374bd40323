#include "db/value/content.h"

#include <algorithm>
#include <vector>

#include "db/value/walk.h"

namespace mood {

Int content_freed_with(const Value& value) {
  Int content = 0;
  std::vector<const Value*> pending;
  const auto visit = [&](const Value& part) {
    if (part.is(Type::Str) && part.block().refs == 1) {
      content += part.block().extra_weight;
    } else if (is_collection(part) && part.block().refs == 1) {
      pending.push_back(&part);
    }
  };
  visit(value);
  while (!pending.empty()) {
    const Value& collection = *pending.back();
    pending.pop_back();
    if (collection.is(Type::List)) {
      content += kItemContent * collection.as_list().count;
      std::ranges::for_each(collection.as_list(), visit);
      continue;
    }
    content += kEntryContent * static_cast<Int>(collection.as_map().size());
    for (const MapEntry& entry : collection.as_map().unordered_entries()) {
      visit(entry.key);
      visit(entry.value);
    }
  }
  return content;
}

}  // namespace mood
