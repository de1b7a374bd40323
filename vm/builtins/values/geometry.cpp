// Distances and bearings between points given as lists.
#include <array>
#include <cmath>

#include "vm/builtins/values/families.h"

namespace mood {
namespace {

// Angles are truncated to whole degrees, so changing even the last digits of this constant could
// change a result by one degree.
constexpr double kDegreesPerRadian = 57.2957795130823;
constexpr double kFullTurn = 360.0;

Result distance_between(Call& /*call*/, const List& from, const List& to) {
  double squares = 0.0;
  for (std::size_t axis = 0; axis < from.size(); ++axis) {
    if (axis >= to.size() || !from[axis].is_number() || !to[axis].is_number()) {
      return Error::Type;
    }
    const double step = Number{to[axis]}.real() - Number{from[axis]}.real();
    squares += step * step;
  }
  return std::isfinite(squares) ? Result(std::sqrt(squares)) : Error::Float;
}

Result relative_heading(Call& /*call*/, const List& from, const List& to) {
  std::array<double, 3> steps{};
  for (std::size_t axis = 0; axis < steps.size(); ++axis) {
    if (axis >= from.size() || axis >= to.size() || !from[axis].is(Type::Float) ||
        !to[axis].is(Type::Float)) {
      return Error::Type;
    }
    steps[axis] = to[axis].as_float() - from[axis].as_float();
  }
  const auto [x, y, z] = steps;
  const double bearing = std::atan2(y, x) * kDegreesPerRadian;
  const double elevation = std::atan2(z, std::sqrt(x * x + y * y)) * kDegreesPerRadian;
  return Value::list_of({static_cast<Int>(bearing < 0.0 ? bearing + kFullTurn : bearing),
                         static_cast<Int>(elevation)});
}

}  // namespace

void add_geometry_builtins(BuiltinTable& table) {
  table.add<distance_between>("distance(from, to)",
                              "Gives the distance between two lists of coordinates.");
  table.add<relative_heading>(
      "relative_heading(from, to)",
      "Gives {bearing, elevation} in whole degrees between two points of three floats.");
}

}  // namespace mood
