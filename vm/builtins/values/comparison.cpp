// Comparing and measuring values of any type.

#include "db/value/compare.h"
#include "db/value/list.h"
#include "vm/builtins/values/families.h"
#include "vm/runtime/waif_weight.h"

namespace mood {
namespace {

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

Result value_bytes(Call& call, const Value& value) {
  const std::optional<std::size_t> waif_bytes = weigh_waifs(call, value);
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
