#include "db/value/compare.h"

#include <compare>
#include <functional>
#include <set>
#include <utility>

#include "db/value/entity.h"
#include "db/value/walk.h"

namespace mood {
namespace {

// A pair of shared lists or maps of at least this weight is compared only once. Repeating
// `x = {x, x}` makes a value that takes little memory, but exponential time to walk in full.
constexpr std::uint32_t kRememberedWeight = 1U << 16U;
// A search of a list for a string compares hashes first if the string is no longer than this.
constexpr std::size_t kLongestHashedWord = 64;

bool is_integral(const Value& value) {
  return value.is(Type::Int) || value.is(Type::Bool);
}

bool equal_strings(const Str& left, const Str& right, Text text, Case rule) {
  if (&left == &right) {
    return true;
  }
  if (left.size() != right.size() && text.length(left) != text.length(right)) {
    return false;
  }
  if (left.folded_hash != right.folded_hash && left.folded_hash != 0 && right.folded_hash != 0) {
    return false;
  }
  return text.equal(left.view(), right.view(), rule);
}

// Compares without looking inside lists or maps, which count as equal here only if they are the
// same block.
bool equal_on_the_surface(const Value& left, const Value& right, Text text, Case rule) {
  if (left.type() != right.type()) {
    return is_integral(left) && is_integral(right) && left.as_int() == right.as_int();
  }
  if (left.is(Type::Str)) {
    return equal_strings(left.as_str(), right.as_str(), text, rule);
  }
  if (left.is_counted()) {
    return &left.block() == &right.block();
  }
  return left.is(Type::Float) ? left.as_float() == right.as_float()
                              : left.as_int() == right.as_int();
}

// Whether both are lists, or both maps, that may be equal, so that their items must be compared.
// Different weights rule that out only in bytes mode: in UTF-8, strings that differ only in case
// can differ in size.
bool are_alike_collections(const Value& left, const Value& right, Text text) {
  if (left.type() != right.type() || !is_collection(left)) {
    return false;
  }
  if (text.mode() == StringMode::Bytes && left.weight() != right.weight()) {
    return false;
  }
  return left.is(Type::List) ? left.as_list().size() == right.as_list().size()
                             : left.as_map().size() == right.as_map().size();
}

// Compares two lists or two maps item by item, with an explicit stack in place of recursion.
class DeepComparison {
 public:
  bool equal(const Value& left, const Value& right, Text text, Case rule) {
    Level level = enter(left, right);
    while (level.remaining > 0 || !outer_.empty()) {
      if (level.remaining == 0) {
        level = outer_.pop();
      }
      const Value& left_part = *level.left++;
      const Value& right_part = *level.right++;
      --level.remaining;
      if (equal_on_the_surface(left_part, right_part, text, rule)) {
        continue;
      }
      if (!are_alike_collections(left_part, right_part, text)) {
        return false;
      }
      if (!seen_before(left_part.block(), right_part.block())) {
        if (level.remaining > 0) {
          outer_.push(level);
        }
        level = enter(left_part, right_part);
      }
    }
    return true;
  }

 private:
  struct Level {
    const Value* left;
    const Value* right;
    std::size_t remaining;
  };

  static Level enter(const Value& left, const Value& right) {
    const std::span<const Value> parts = parts_of(left);
    return {parts.data(), parts_of(right).data(), parts.size()};
  }

  // Records a heavy, shared pair, and returns whether it was already recorded. If so the pair is
  // equal, or the comparison would have ended there.
  bool seen_before(const Counted& left, const Counted& right) {
    return left.extra_weight >= kRememberedWeight && (left.refs > 1 || right.refs > 1) &&
           !seen_.emplace(&left, &right).second;
  }

  LevelStack<Level> outer_;
  std::set<std::pair<const Counted*, const Counted*>> seen_;
};

template <typename T>
int three_way(T left, T right) {
  return static_cast<int>(std::less<>()(right, left)) -
         static_cast<int>(std::less<>()(left, right));
}

int compare_floats(double left, double right) {
  if (left < right || left > right) {
    return three_way(left, right);
  }
  // A damaged dump can hold a NaN, and sorting needs a total order.
  const std::weak_ordering order = std::weak_order(left, right);
  return static_cast<int>(std::is_gt(order)) - static_cast<int>(std::is_lt(order));
}

int compare_entities(const Counted& left, const Counted& right) {
  const int order =
      three_way(static_cast<const Entity&>(left).id, static_cast<const Entity&>(right).id);
  return order != 0 ? order : three_way(&left, &right);
}

template <typename Matches>
std::size_t first_position(std::span<const Value> items, Matches matches) {
  for (const Value& item : items) {
    if (matches(item)) {
      return static_cast<std::size_t>(&item - items.data()) + 1;
    }
  }
  return 0;
}

// A list of words is usually searched more than once. Each string caches its hash, so later
// searches rule out most items without reading their bytes.
std::size_t string_position(const Str& wanted, std::span<const Value> items, Text text, Case rule) {
  const std::size_t length = text.length(wanted);
  const std::uint32_t hash = length <= kLongestHashedWord ? text.hash(wanted) : 0;
  return first_position(items, [&](const Value& other) {
    return other.is(Type::Str) && text.length(other.as_str()) == length &&
           (hash == 0 || text.hash(other.as_str()) == hash) &&
           equal_strings(wanted, other.as_str(), text, rule);
  });
}

std::size_t list_position(const Value& item, std::span<const Value> items, Text text, Case rule) {
  switch (item.type()) {
    case Type::Int:
    case Type::Bool:
      return first_position(items, [wanted = item.as_int()](const Value& other) {
        return other.as_int() == wanted && is_integral(other);
      });
    case Type::Obj:
    case Type::Err:
      return first_position(items,
                            [wanted = item.as_int(), type = item.type()](const Value& other) {
                              return other.as_int() == wanted && other.is(type);
                            });
    case Type::Str:
      return string_position(item.as_str(), items, text, rule);
    default:
      return first_position(items,
                            [&](const Value& other) { return equal(item, other, text, rule); });
  }
}

}  // namespace

bool equal(const Value& left, const Value& right, Text text, Case rule) {
  if (equal_on_the_surface(left, right, text, rule)) {
    return true;
  }
  if (!are_alike_collections(left, right, text)) {
    return false;
  }
  DeepComparison comparison;
  return comparison.equal(left, right, text, rule);
}

int compare_keys(const Value& left, const Value& right, Text text, Case rule) {
  if (left.type() != right.type()) {
    return three_way(left.type(), right.type());
  }
  if (left.is(Type::Str)) {
    return text.compare(left.view(), right.view(), rule);
  }
  if (left.is(Type::Float)) {
    return compare_floats(left.as_float(), right.as_float());
  }
  if (left.is_counted()) {
    return compare_entities(left.block(), right.block());
  }
  return three_way(left.as_int(), right.as_int());
}

std::size_t member_position(const Value& item, const Value& collection, Text text, Case rule) {
  if (collection.is(Type::List)) {
    return list_position(item, collection.as_list().items(), text, rule);
  }
  if (collection.is(Type::Map)) {
    // entries() may sort the map, which would move `item` if it lies in that map. So copy it first.
    const Value wanted = item;  // NOLINT(performance-unnecessary-copy-initialization)
    std::size_t position = 0;
    for (const MapEntry& entry : collection.as_map().entries()) {
      ++position;
      if (equal(wanted, entry.value, text, rule)) {
        return position;
      }
    }
  }
  return 0;
}

}  // namespace mood
