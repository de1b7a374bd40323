#include "server/history/restoring/identical.h"

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "db/value/blank.h"
#include "db/value/compare.h"
#include "db/value/entity.h"
#include "db/value/walk.h"

namespace mood {

namespace {

// They must be of one type, which is not a list or a map.
bool is_same_leaf(const Value& left, const Value& right) {
  switch (left.type()) {
    case Type::Float:
      return std::bit_cast<std::uint64_t>(left.as_float()) ==
             std::bit_cast<std::uint64_t>(right.as_float());
    case Type::Anon:
      return left.as_anon().object == right.as_anon().object;
    default:
      return is_blank(left) || equal(left, right, Text(), Case::Match);
  }
}

}  // namespace

bool is_identical(const Value& left, const Value& right) {
  using Parts = std::span<const Value>;
  std::vector<std::pair<Parts, Parts>> pending{{{&left, 1}, {&right, 1}}};
  while (!pending.empty()) {
    auto& [lefts, rights] = pending.back();
    if (lefts.size() != rights.size()) {
      return false;
    }
    if (lefts.empty()) {
      pending.pop_back();
      continue;
    }
    const Value& one = std::exchange(lefts, lefts.subspan(1)).front();
    const Value& other = std::exchange(rights, rights.subspan(1)).front();
    if (one.type() != other.type() || (!is_collection(one) && !is_same_leaf(one, other))) {
      return false;
    }
    if (is_collection(one)) {
      pending.emplace_back(parts_of(one), parts_of(other));
    }
  }
  return true;
}

}  // namespace mood
