#include "vm/holdings/footprint.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "db/value/map.h"
#include "vm/runtime/routine.h"

namespace mood::holdings {
namespace {

constexpr std::size_t kAlignment = 16;
// A map's capacity is private, so its size is worked out as db/value/map.cpp would: a map with more
// entries than this has room for a power of two, and two cells of a hash index for each.
constexpr std::size_t kMostUnindexedEntries = 8;
constexpr std::size_t kIndexBytesPerEntry = 2 * sizeof(std::uint32_t);

std::size_t map_size(const Map& map) {
  const std::size_t entries = map.unordered_entries().size();
  if (entries <= kMostUnindexedEntries) {
    return sizeof(Map) + (entries * sizeof(MapEntry));
  }
  // The system gives no memory to the entries that have never been used, once they fill pages.
  constexpr std::size_t kMostUnusedEntries = 2048;
  const std::size_t capacity = std::bit_ceil(entries);
  return sizeof(Map) + (std::min(capacity, entries + kMostUnusedEntries) * sizeof(MapEntry)) +
         (capacity * kIndexBytesPerEntry);
}

}  // namespace

double allocated(std::size_t bytes) {
  return static_cast<double>((bytes + kAlignment - 1) & ~(kAlignment - 1));
}

double block_bytes(const Value& value) {
  switch (value.type()) {
    case Type::Str:
      return allocated(sizeof(Str) + value.as_str().capacity + 1);
    case Type::List:
      return allocated(sizeof(List) + (value.as_list().capacity * sizeof(Value)));
    case Type::Map:
      return allocated(map_size(value.as_map()));
    default:
      return 0;
  }
}

double block_share(const Value& value) {
  return value.is_counted() ? block_bytes(value) / value.block().refs : 0;
}

double routine_share(const Routine& routine) {
  const Program& program = routine.program;
  // Many tasks may run one routine, so its constants are not walked for each. They were spelled out
  // in the source, and are taken to be as large as it is.
  const double constants = allocated(program.constants) + block_bytes(routine.source);
  const double bytes = allocated(sizeof(Routine)) + block_share(routine.source) + constants +
                       allocated(program.code) + allocated(program.positions) +
                       allocated(program.variable_names) + allocated(program.pending) +
                       allocated(program.resume_sites) + allocated(program.verb_sites) +
                       allocated(program.builtin_sites) + allocated(routine.properties) +
                       allocated(routine.verbs) + allocated(routine.builtins);
  return bytes / routine.refs;
}

}  // namespace mood::holdings
