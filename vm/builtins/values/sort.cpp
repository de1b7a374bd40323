// Implements sort(), in plain order or in natural order, which compares the numbers within strings
// by their values.
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "db/value/characters.h"
#include "db/value/compare.h"
#include "db/value/list.h"
#include "vm/builtins/values/families.h"
#include "vm/runtime/fiber.h"

namespace mood {
namespace {

void skip_white_space(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n\v\f\r"), text.size()));
}

bool starts_with_digit(std::string_view text) {
  return !text.empty() && ascii::is_digit(text.front());
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(),
                                std::find_if_not(text.begin(), text.end(), ascii::is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

// Compares two strings of digits. If either starts with a zero, both are compared digit by digit,
// like the fractional parts of decimals.
int compare_numbers(std::string_view left, std::string_view right) {
  if (left.front() == '0' || right.front() == '0' || left.size() == right.size()) {
    return left.compare(right);
  }
  return left.size() < right.size() ? -1 : 1;
}

// Removes the first character, and gives a number that orders it without regard to case. The end of
// the text gives 0. In byte mode, bytes outside ASCII give negative numbers, and so sort first.
int take_rank(std::string_view& text, StringMode mode) {
  if (text.empty()) {
    return 0;
  }
  if (mode == StringMode::Utf8) {
    return static_cast<int>(utf8::upper(utf8::take(text)));
  }
  const auto byte = static_cast<unsigned char>(ascii::upper(text.front()));
  text.remove_prefix(1);
  return byte < ascii::kLimit ? byte : byte - 2 * ascii::kLimit;
}

// Compares by Martin Pool's natural order, in which "a2" comes before "a10". White space and case
// are ignored.
int compare_naturally(std::string_view left, std::string_view right, StringMode mode) {
  int order = 0;
  while (order == 0 && !(left.empty() && right.empty())) {
    skip_white_space(left);
    skip_white_space(right);
    order = starts_with_digit(left) && starts_with_digit(right)
                ? compare_numbers(take_digits(left), take_digits(right))
                : take_rank(left, mode) - take_rank(right, mode);
  }
  return order;
}

bool is_sortable(const List& keys) {
  const Type type = keys[0].type();
  return (type == Type::Str || !keys[0].is_counted()) &&
         std::all_of(keys.begin(), keys.end(), [type](const Value& key) { return key.is(type); });
}

// Thrown out of std::sort, which has no other way to stop.
struct OutOfTime {};

// Looks at the clock now and then during a sort, and throws OutOfTime when the task's time is up.
// It counts the bytes compared rather than the comparisons, because one long string can take part
// in every comparison.
class Stopwatch {
 public:
  explicit Stopwatch(const Call& call) : call_(call) {}

  void spend(std::size_t work) {
    constexpr std::size_t kWorkPerClockCheck = 1U << 20U;
    work_ += work;
    if (work_ >= kWorkPerClockCheck) {
      work_ = 0;
      if (call_.out_of_time()) {
        throw OutOfTime();
      }
    }
  }

 private:
  const Call& call_;
  std::size_t work_ = 0;
};

// Gives the indexes of the keys in sorted order. It uses std::sort, and not a stable sort, because
// that leaves equal keys in the order that worlds know from ToastStunt.
std::vector<std::uint32_t> order_of(const Call& call, const List& keys, bool natural) {
  std::vector<std::uint32_t> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  const auto sort_by = [&](auto before) {
    std::sort(order.begin(), order.end(), [&](std::uint32_t left, std::uint32_t right) {
      return before(keys[left], keys[right]);
    });
  };
  const Text text = call.text();
  if (keys[0].is(Type::Str) || keys[0].is(Type::Float)) {
    Stopwatch stopwatch(call);
    sort_by([&](const Value& left, const Value& right) {
      stopwatch.spend(left.weight() + right.weight());
      return (natural && left.is(Type::Str)
                  ? compare_naturally(left.view(), right.view(), text.mode())
                  : compare_keys(left, right, text)) < 0;
    });
  } else if (!keys[0].is(Type::Bool)) {
    sort_by([](const Value& left, const Value& right) { return left.as_int() < right.as_int(); });
  }
  return order;
}

// Raises the error, except after set_thread_mode(0), when worlds expect it to be returned as a
// value.
Result refuse(const Call& call, Error error) {
  return call.frame().threaded ? Result(error) : Result(Value(error));
}

Result sort(Call& call, const List& items, const List* sort_keys, std::optional<Int> natural,
            std::optional<Int> descending) {
  const List& keys = sort_keys != nullptr && !sort_keys->empty() ? *sort_keys : items;
  if (keys.size() != items.size()) {
    return refuse(call, Error::InvArg);
  }
  if (items.empty()) {
    return call.return_after_yielding(items);
  }
  if (!is_sortable(keys)) {
    return refuse(call, Error::Type);
  }
  std::vector<std::uint32_t> order;
  try {
    order = order_of(call, keys, natural.value_or(0) != 0);
  } catch (const OutOfTime&) {
    return Result::aborted(AbortReason::Seconds);
  }
  if (descending.value_or(0) != 0) {
    std::reverse(order.begin(), order.end());
  }
  Value sorted = list_with_capacity(items.size());
  for (const std::uint32_t index : order) {
    list_append(sorted, items[index]);
  }
  return call.return_after_yielding(std::move(sorted));
}

}  // namespace

void add_sort_builtins(BuiltinTable& table) {
  table.add<sort>("sort(list [, keys [, natural [, descending]]])",
                  "Sorts values of one type, or any values by such a list of keys. Natural order "
                  "puts \"a2\" before \"a10\".");
}

}  // namespace mood
