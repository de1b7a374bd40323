// Turning a value of one type into another.
#include <algorithm>
#include <array>
#include <charconv>
#include <cinttypes>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <string>

#include "db/value/print.h"
#include "vm/builtins/values/families.h"

namespace mood {
namespace {

constexpr int kDecimal = 10;
// The bytes that tostr() reserves when it joins several values.
constexpr std::size_t kTypicalLine = 120;
constexpr Int kMaxPrecision = 21;  // In any dialect.

const char* skip_spaces(const char* text) {
  while (*text == ' ') {
    ++text;
  }
  return text;
}

// Whether a number was read, with nothing but spaces after it.
bool was_all_read(const char* start, const char* end) {
  return end != start && *skip_spaces(end) == '\0';
}

// Rounds towards zero. A float that does not fit becomes the most negative integer, which is what
// worlds have always seen on x86.
Int truncate(double real, IntegerRange range) {
  const auto least = static_cast<double>(range.least());
  return real >= least && real < -least ? static_cast<Int>(real) : range.least();
}

Int parse_integer(const char* text, IntegerRange range) {
  char* end = nullptr;
  Int integer = range.wrap(std::strtoimax(text, &end, kDecimal));
  if (end == text || *end == '.' || *end == 'e' || *end == 'E') {
    integer = truncate(std::strtod(text, &end), range);
  }
  return was_all_read(text, end) ? integer : 0;
}

ObjId parse_object(const char* text, IntegerRange range) {
  text = skip_spaces(text);
  text += *text == '#' ? 1 : 0;
  char* end = nullptr;
  const Int integer = range.wrap(std::strtoimax(text, &end, kDecimal));
  return ObjId{was_all_read(text, end) ? integer : 0};
}

Result parse_float(const char* text) {
  text = skip_spaces(text);
  const bool is_negative = *text == '-';
  text += is_negative ? 1 : 0;
  char* end = nullptr;
  const double real = std::strtod(text, &end);
  if (!was_all_read(text, end) || !std::isfinite(real)) {
    return Error::InvArg;
  }
  return is_negative ? -real : real;
}

Result float_to_int(const Call& call, double real) {
  const Dialect& dialect = call.dialect();
  const IntegerRange range(dialect);
  const auto fits = [&] {
    return real >= static_cast<double>(range.least()) &&
           real <= static_cast<double>(range.greatest());
  };
  if (dialect.refuses_large_floats ? !fits() : !std::isfinite(real)) {
    return Error::Float;
  }
  return truncate(real, range);
}

Result to_int(Call& call, const Value& value) {
  if (value.is(Type::Str)) {
    return parse_integer(value.as_str().c_str(), integers_of(call));
  }
  if (value.is(Type::Float)) {
    return float_to_int(call, value.as_float());
  }
  return value.is_counted() ? Result(Error::Type) : value.as_int();
}

Result to_object(Call& call, const Value& value) {
  if (value.is(Type::Str)) {
    return parse_object(value.as_str().c_str(), integers_of(call));
  }
  Result result = to_int(call, value);
  if (result.kind == Result::Kind::Returned) {
    result.value = ObjId{result.value.as_int()};
  }
  return result;
}

Result to_float(Call& /*call*/, const Value& value) {
  if (value.is(Type::Str)) {
    return parse_float(value.as_str().c_str());
  }
  if (value.is_counted() || value.is(Type::Bool)) {
    return Error::Type;
  }
  return value.is(Type::Float) ? value.as_float() : static_cast<double>(value.as_int());
}

Result to_string(Call& call, Rest values) {
  const std::size_t limit = call.limits().max_string_bytes;
  if (values.size() == 1 && values[0].is(Type::Str) && values[0].view().size() <= limit) {
    return values[0];
  }
  std::string out;
  if (values.size() > 1) {
    out.reserve(kTypicalLine);
  }
  for (const Value& value : values) {
    if (!value.is(Type::Str)) {
      append_display(out, value);
    } else if (out.size() + value.view().size() <= limit) {
      out += value.view();
    } else {
      return call.over_quota();
    }
    if (out.size() > limit) {
      return call.over_quota();
    }
  }
  return out;
}

Result literal_of(Call& call, const Value& value) {
  const std::size_t limit = call.limits().max_string_bytes;
  std::string out;
  if ((value.is(Type::Str) && value.view().size() > limit) || !append_literal(out, value, limit)) {
    return call.over_quota();
  }
  return out;
}

Result float_string(Call& call, double real, Int precision, std::optional<bool> scientific) {
  if (precision < 0) {
    return Error::InvArg;
  }
  constexpr std::size_t kSignAndPoint = 2;
  std::array<char, std::numeric_limits<double>::max_exponent10 + 1 + kSignAndPoint + kMaxPrecision>
      digits;
  const auto format =
      scientific.value_or(false) ? std::chars_format::scientific : std::chars_format::fixed;
  const Int most = call.dialect().most_float_digits;
  MOOD_ASSERT(most <= kMaxPrecision);
  const char* end = std::to_chars(digits.begin(), digits.end(), real, format,
                                  static_cast<int>(std::min(precision, most)))
                        .ptr;
  return std::string_view(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

}  // namespace

void add_conversion_builtins(BuiltinTable& table) {
  table.add<to_string>("tostr(value...)",
                       "Joins values into a string, as a player should see them.");
  table.add<literal_of>("toliteral(value)", "Writes a value as MOO source.");
  table.add<to_int>("toint(value)", "Converts to an integer. A string that is no number gives 0.");
  table.add<to_int>("tonum(value)", "The older name of toint().");
  table.add<to_float>("tofloat(value)", "Converts to a float.");
  table.add<to_object>("toobj(value)",
                       "Converts to an object number. A string that is no number gives #0.");
  table.add<float_string>("floatstr(float, precision [, scientific])",
                          "Writes a float with so many digits after the point.");
}

}  // namespace mood
