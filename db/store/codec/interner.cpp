#include "db/store/codec/interner.h"

#include <xxhash.h>
#include <algorithm>
#include <utility>

#include "db/value/walk.h"

namespace mood {

namespace {

constexpr std::size_t kFirstEntries = 1024;
constexpr std::size_t kEntriesPerHash = 8;
// The table takes at most this fraction of the memory that its values do.
constexpr std::size_t kShareDivisor = 6;
// About what a block takes beyond its contents, with the Value that points to it.
constexpr std::size_t kBlockOverhead = 48;

std::uint32_t hash_of(const Value& value) {
  if (value.is(Type::Str)) {
    return static_cast<std::uint32_t>(XXH3_64bits(value.view().data(), value.view().size()));
  }
  constexpr std::uint64_t kMultiplier = 0x9E37'79B9'7F4A'7C15;
  std::uint64_t hash = static_cast<std::uint8_t>(value.type());
  for (const Value& part : parts_of(value)) {
    hash = (hash + static_cast<std::uint8_t>(part.type())) * kMultiplier;
    hash = (hash ^ static_cast<std::uint64_t>(part.as_int())) * kMultiplier;
    hash ^= hash >> 32U;
  }
  return static_cast<std::uint32_t>(hash);
}

bool is_identical(const Value& left, const Value& right) {
  if (left.type() != right.type()) {
    return false;
  }
  if (left.is(Type::Str)) {
    return left.view() == right.view();
  }
  return std::ranges::equal(parts_of(left), parts_of(right), [](const Value& a, const Value& b) {
    return a.type() == b.type() && a.as_int() == b.as_int();
  });
}

}  // namespace

Interner::Interner() : entries_(kFirstEntries) {}

std::span<Interner::Entry> Interner::entries_for(std::uint32_t hash) {
  return std::span(entries_).subspan((hash * kEntriesPerHash) & (entries_.size() - 1),
                                     kEntriesPerHash);
}

Value Interner::intern(Value value) {
  const std::uint32_t hash = hash_of(value);
  for (const Entry& entry : entries_for(hash)) {
    if (!entry.value.is_counted()) {
      break;
    }
    if (entry.hash == hash && is_identical(entry.value, value)) {
      return entry.value;
    }
  }
  bytes_ +=
      kBlockOverhead + (value.is(Type::Str) ? value.view().size() : parts_of(value).size_bytes());
  if (++count_ > entries_.size() / 2 &&
      2 * entries_.size() * sizeof(Entry) <= bytes_ / kShareDivisor) {
    grow();
  }
  insert(value, hash);
  return value;
}

// If there is no room, the lighter of two values goes, since a second copy of it would cost least.
void Interner::insert(Value value, std::uint32_t hash) {
  const std::span<Entry> entries = entries_for(hash);
  auto place = std::ranges::find_if(entries, [](const Entry& e) { return !e.value.is_counted(); });
  if (place == entries.end()) {
    const auto pair = entries.subspan(count_ % (kEntriesPerHash - 1), 2);
    place = pair.begin() + (pair[1].value.weight() < pair[0].value.weight() ? 1 : 0);
  }
  place->value = std::move(value);
  place->hash = hash;
}

void Interner::grow() {
  for (Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
    if (entry.value.is_counted()) {
      insert(std::move(entry.value), entry.hash);
    }
  }
}

}  // namespace mood
