// Arithmetic, rounding and the elementary functions.
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <functional>

#include "vm/builtins/values/families.h"

namespace mood {
namespace {

// Implements min() and max(). `Beats` tells whether one number should be chosen over another.
template <typename Beats>
Result extreme(Call& /*call*/, Number first, Rest others) {
  const Value* best = &first.value;
  for (const Value& other : others) {
    if (other.type() != best->type()) {
      return Error::Type;
    }
    if (other.is(Type::Int) ? Beats()(other.as_int(), best->as_int())
                            : Beats()(other.as_float(), best->as_float())) {
      best = &other;
    }
  }
  return *best;
}

Result absolute(Call& call, Number given) {
  if (given.value.is(Type::Float)) {
    return std::fabs(given.value.as_float());
  }
  // The most negative integer has no positive counterpart, and wraps round to itself.
  const Int integer = given.value.as_int();
  if (integer >= 0 || integer == integers_of(call).least()) {
    return integer;
  }
  return 0 - static_cast<std::uint64_t>(integer);
}

// Turns NaN into E_INVARG, and overflow or underflow into E_FLOAT. Underflow shows only in errno,
// so clear errno before computing `result`.
Result checked(double result) {
  if (std::isnan(result)) {
    return Error::InvArg;
  }
  return errno != 0 || std::isinf(result) ? Result(Error::Float) : result;
}

template <double (*function)(double)>
Result apply(Call& /*call*/, double real) {
  errno = 0;
  return checked(function(real));
}

Result arc_tangent(Call& /*call*/, double y, std::optional<double> x) {
  errno = 0;
  return checked(x ? std::atan2(y, *x) : std::atan(y));
}

Result angle_of(Call& /*call*/, double y, double x) {
  return std::atan2(y, x);
}

void add_trigonometry(BuiltinTable& table) {
  table.add<apply<std::sin>>("sin(radians)", "Gives the sine.");
  table.add<apply<std::cos>>("cos(radians)", "Gives the cosine.");
  table.add<apply<std::tan>>("tan(radians)", "Gives the tangent.");
  table.add<apply<std::asin>>("asin(float)", "Gives the arc sine, in radians.");
  table.add<apply<std::acos>>("acos(float)", "Gives the arc cosine, in radians.");
  table.add<arc_tangent>("atan(y [, x])", "Gives the arc tangent of y, or of y / x, in radians.");
  table.add<angle_of>("atan2(y, x)", "Gives the angle of the point (x, y), in radians.");
  table.add<apply<std::sinh>>("sinh(float)", "Gives the hyperbolic sine.");
  table.add<apply<std::cosh>>("cosh(float)", "Gives the hyperbolic cosine.");
  table.add<apply<std::tanh>>("tanh(float)", "Gives the hyperbolic tangent.");
  table.add<apply<std::asinh>>("asinh(float)", "Gives the inverse hyperbolic sine.");
  table.add<apply<std::acosh>>("acosh(float)", "Gives the inverse hyperbolic cosine.");
  table.add<apply<std::atanh>>("atanh(float)", "Gives the inverse hyperbolic tangent.");
}

}  // namespace

void add_math_builtins(BuiltinTable& table) {
  table.add<extreme<std::less<>>>("min(number, ...)", "Gives the least of numbers of one type.");
  table.add<extreme<std::greater<>>>("max(number, ...)",
                                     "Gives the greatest of numbers of one type.");
  table.add<absolute>("abs(number)", "Drops a number's sign.");
  table.add<apply<std::ceil>>("ceil(float)", "Rounds up to a whole float.");
  table.add<apply<std::floor>>("floor(float)", "Rounds down to a whole float.");
  table.add<apply<std::trunc>>("trunc(float)", "Rounds towards zero to a whole float.");
  table.add<apply<std::round>>("round(float)",
                               "Rounds to the nearest whole float, and halves away from zero.");
  table.add<apply<std::sqrt>>("sqrt(float)", "Gives the square root.");
  table.add<apply<std::cbrt>>("cbrt(float)", "Gives the cube root.");
  table.add<apply<std::exp>>("exp(float)", "Raises e to a power.");
  table.add<apply<std::log>>("log(float)", "Gives the natural logarithm.");
  table.add<apply<std::log10>>("log10(float)", "Gives the logarithm to base 10.");
  add_trigonometry(table);
}

}  // namespace mood
