#include "vm/holdings/value_walk.h"

#include <algorithm>
#include <utility>

#include "db/value/walk.h"
#include "vm/holdings/footprint.h"

namespace mood::holdings {
namespace {

// What lies deeper than this is estimated by its weight, so that the path stays small.
constexpr std::size_t kLongestPath = 32'768;
// A sum that took less effort than this is worked out again rather than remembered.
constexpr std::size_t kLeastRememberedEffort = 32;
constexpr std::size_t kSumsPerGeneration = 16'384;

// Unlike parts_of(), this never sorts a map.
std::span<const Value> unordered_parts_of(const Value& collection) {
  if (collection.is(Type::List)) {
    return collection.as_list().items();
  }
  const std::span<const MapEntry> entries = collection.as_map().unordered_entries();
  return {reinterpret_cast<const Value*>(entries.data()), entries.size() * 2};
}

}  // namespace

std::optional<double> ValueWalk::share_of(const Value& value, Effort& effort) {
  retrace(value);
  if (path_.empty()) {
    if (const std::optional<double> share = share_at_once(value)) {
      return share;
    }
    enter(value, effort);
  }
  for (; !effort.is_used_up(); effort.spend(1)) {
    const Level& level = path_.back();
    std::optional<double> share;
    if (level.next >= level.parts.size()) {
      share = leave(effort);
      if (path_.empty()) {
        return share;
      }
    } else {
      share = share_at_once(level.parts[level.next]);
    }
    if (share) {
      path_.back().sum += *share;
      ++path_.back().next;
    } else {
      enter(path_.back().parts[path_.back().next], effort);
    }
  }
  return std::nullopt;
}

std::optional<double> ValueWalk::share_at_once(const Value& value) {
  if (!is_collection(value)) {
    return value.is(Type::Str) ? block_share(value) : 0;
  }
  const Counted& block = value.block();
  // Each unit of effort within a value adds at least kBaseWeight to its weight.
  if (block.refs > 1 && value.weight() >= kLeastRememberedEffort * Value::kBaseWeight) {
    if (const std::optional<double> sum = recall(block)) {
      return *sum / block.refs;
    }
  }
  if (path_.size() == kLongestPath) {
    return static_cast<double>(value.weight()) / block.refs;
  }
  return std::nullopt;
}

void ValueWalk::enter(const Value& collection, const Effort& effort) {
  path_.push_back({.block = &collection.block(),
                   .parts = unordered_parts_of(collection),
                   .sum = block_bytes(collection),
                   .effort_before = effort.spent()});
}

double ValueWalk::leave(const Effort& effort) {
  const Level level = path_.back();
  path_.pop_back();
  if (level.block->refs > 1 && !level.was_replaced &&
      effort.spent() - level.effort_before >= kLeastRememberedEffort) {
    remember(*level.block, level.sum);
  }
  return level.sum / level.block->refs;
}

// A block that has been replaced is most often an edited copy, so the walk goes on in the new one.
// Starting again instead might never finish with a value that changes all the time.
void ValueWalk::retrace(const Value& root) {
  std::size_t depth = 0;
  for (const Value* value = &root;
       depth < path_.size() && value != nullptr && is_collection(*value); ++depth) {
    Level& level = path_[depth];
    level.was_replaced |= level.block != &value->block();
    level.block = &value->block();
    level.parts = unordered_parts_of(*value);
    value = level.next < level.parts.size() ? &level.parts[level.next] : nullptr;
  }
  path_.resize(depth);
}

std::optional<double> ValueWalk::recall(const Counted& block) {
  for (const Generation* generation : {&young_, &old_}) {
    const auto found = generation->find(&block);
    if (found != generation->end() && found->second.extra_weight == block.extra_weight) {
      const double sum = found->second.sum;
      if (generation == &old_) {
        remember(block, sum);
      }
      return sum;
    }
  }
  return std::nullopt;
}

void ValueWalk::remember(const Counted& block, double sum) {
  if (young_.size() == kSumsPerGeneration) {
    old_ = std::exchange(young_, {});
  }
  young_[&block] = {sum, block.extra_weight};
}

}  // namespace mood::holdings
