// Comparing and measuring values of any type.
#include <unordered_set>
#include <vector>

#include "db/value/compare.h"
#include "db/value/entity.h"
#include "db/value/list.h"
#include "vm/builtins/values/families.h"

namespace mood {
namespace {

// What value_bytes() counts for a waif that holds nothing, beyond the value itself.
constexpr std::size_t kWaifBytes = 56;

Result are_equal(Call& call, const Value& left, const Value& right) {
  return equal(left, right, call.text(), Case::Match);
}

Result is_member(Call& call, const Value& item, const Value& collection,
                 std::optional<Int> case_matters) {
  if (!collection.is(Type::List) && !collection.is(Type::Map)) {
    return Error::InvArg;
  }
  return member_position(item, collection, call.text(),
                         case_matters ? case_rule(case_matters) : Case::Match);
}

Result all_members(Call& call, const Value& item, const List& list) {
  const Text text = call.text();
  Value positions = Value::list_of();
  for (std::size_t index = 0; index < list.size(); ++index) {
    if (equal(item, list[index], text)) {
      list_append(positions, index + 1);
    }
  }
  return call.return_after_yielding(std::move(positions));
}

// Adds up what Value::weight() leaves out: the waifs in a value, and all that they hold.
class WaifScale {
 public:
  // Gives the bytes that the waifs add, or nothing if the task runs out of time.
  std::optional<std::size_t> weigh(const Call& call, const Value& value) {
    constexpr std::size_t kVisitsPerClockCheck = 256;
    note(value);
    for (std::size_t visits = 1; !pending_.empty(); ++visits) {
      if (visits % kVisitsPerClockCheck == 0 && call.out_of_time()) {
        return std::nullopt;
      }
      const Value& next = *pending_.back();
      pending_.pop_back();
      visit(next);
    }
    return bytes_;
  }

 private:
  void note(const Value& value) {
    if (value.is(Type::List) || value.is(Type::Map) || value.is(Type::Waif)) {
      pending_.push_back(&value);
    }
  }

  void visit(const Value& value) {
    if (value.is(Type::List)) {
      for (const Value& item : value.as_list()) {
        note(item);
      }
    } else if (value.is(Type::Map)) {
      for (const MapEntry& entry : value.as_map().unordered_entries()) {
        note(entry.key);
        note(entry.value);
      }
    } else {
      visit_waif(value.as_waif());
    }
  }

  // Waifs can refer to one another in cycles, so each waif's properties are counted only once.
  void visit_waif(const Waif& waif) {
    bytes_ += kWaifBytes;
    if (seen_.insert(&waif).second) {
      for (const WaifProperty& property : waif.properties) {
        bytes_ += property.value.weight();
        note(property.value);
      }
    }
  }

  std::size_t bytes_ = 0;
  std::vector<const Value*> pending_;
  std::unordered_set<const Waif*> seen_;
};

Result value_bytes(Call& call, const Value& value) {
  const std::optional<std::size_t> waif_bytes = WaifScale().weigh(call, value);
  return waif_bytes ? Result(value.weight() + *waif_bytes) : Result::aborted(AbortReason::Seconds);
}

}  // namespace

void add_comparison_builtins(BuiltinTable& table) {
  table.add<are_equal>("equal(left, right)", "Compares two values, minding case.");
  table.add<is_member>("is_member(value, collection [, case_matters])",
                       "Like `in`, but minds case unless told not to.");
  table.add<all_members>("all_members(value, list)", "Lists every position of a value in a list.");
  table.add<value_bytes>("value_bytes(value)", "Gives the size that quotas count for a value.");
}

}  // namespace mood
