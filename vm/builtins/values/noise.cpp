// Ken Perlin's simplex noise, with the gradients and constants that Stefan Gustavson published.
//
// Space is tiled with simplices: line segments in one dimension, triangles in two, and so on. Each
// corner is hashed to pick a gradient. The noise at a point is the sum of what the corners of the
// simplex around it contribute, and each contribution fades with the distance from its corner.
#include <array>
#include <cmath>
#include <cstdint>

#include "vm/builtins/values/families.h"

namespace mood {
namespace {

constexpr std::size_t kMaxDimensions = 4;
constexpr std::size_t kPeriod = 256;

using Point = std::array<double, kMaxDimensions>;

// Perlin's reference permutation.
constexpr std::array<std::uint8_t, kPeriod> kPermutation = {
    151, 160, 137, 91,  90,  15,  131, 13,  201, 95,  96,  53,  194, 233, 7,   225, 140, 36,  103,
    30,  69,  142, 8,   99,  37,  240, 21,  10,  23,  190, 6,   148, 247, 120, 234, 75,  0,   26,
    197, 62,  94,  252, 219, 203, 117, 35,  11,  32,  57,  177, 33,  88,  237, 149, 56,  87,  174,
    20,  125, 136, 171, 168, 68,  175, 74,  165, 71,  134, 139, 48,  27,  166, 77,  146, 158, 231,
    83,  111, 229, 122, 60,  211, 133, 230, 220, 105, 92,  41,  55,  46,  245, 40,  244, 102, 143,
    54,  65,  25,  63,  161, 1,   216, 80,  73,  209, 76,  132, 187, 208, 89,  18,  169, 200, 196,
    135, 130, 116, 188, 159, 86,  164, 100, 109, 198, 173, 186, 3,   64,  52,  217, 226, 250, 124,
    123, 5,   202, 38,  147, 118, 126, 255, 82,  85,  212, 207, 206, 59,  227, 47,  16,  58,  17,
    182, 189, 28,  42,  223, 183, 170, 213, 119, 248, 152, 2,   44,  154, 163, 70,  221, 153, 101,
    155, 167, 43,  172, 9,   129, 22,  39,  253, 19,  98,  108, 110, 79,  113, 224, 232, 178, 185,
    112, 104, 218, 246, 97,  228, 251, 34,  242, 193, 238, 210, 144, 12,  191, 179, 162, 241, 81,
    51,  145, 235, 249, 14,  239, 107, 49,  192, 214, 31,  181, 199, 106, 157, 184, 84,  204, 176,
    115, 121, 50,  45,  127, 4,   150, 254, 138, 236, 205, 93,  222, 114, 67,  29,  24,  72,  243,
    141, 128, 195, 78,  66,  215, 61,  156, 180};

// The constants for one number of dimensions. `skew` maps space to a grid of cubes, and `unskew`
// maps it back. Worlds have terrain that was generated with these nine-digit values, so they must
// not be made more precise.
struct Lattice {
  double skew;
  double unskew;
  double radius_squared;
  double scale;
};

constexpr std::array<Lattice, kMaxDimensions> kLattices = {{
    {0.0, 0.0, 1.0, 0.25},
    {0.366025403, 0.211324865, 0.5, 40.0},
    {0.333333333, 0.166666667, 0.5, 72.0},
    {0.309016994, 0.138196601, 0.5, 62.0},
}};

// Negates `term` if the given bit of the hash is set.
double signed_by(unsigned hash, unsigned bit, double term) {
  return (hash >> bit & 1U) != 0 ? -term : term;
}

// The dot product of `offset` and the gradient that the hash picks.
double slope(std::size_t dimensions, unsigned hash, const Point& offset) {
  const auto [x, y, z, w] = offset;
  if (dimensions == 1) {
    return signed_by(hash, 3, 1.0 + hash % 8) * x;
  }
  if (dimensions == 2) {
    const bool along_x = hash % 8 < 4;
    return signed_by(hash, 0, along_x ? x : y) + signed_by(hash, 1, 2.0 * (along_x ? y : x));
  }
  if (dimensions == 3) {
    const unsigned edge = hash % 16;
    const double level = edge == 12 || edge == 14 ? x : z;
    return signed_by(hash, 0, edge < 8 ? x : y) + signed_by(hash, 1, edge < 4 ? y : level);
  }
  const unsigned edge = hash % 32;
  return signed_by(hash, 0, edge < 24 ? x : y) + signed_by(hash, 1, edge < 16 ? y : z) +
         signed_by(hash, 2, edge < 8 ? z : w);
}

// The simplex that holds a point.
class Simplex {
 public:
  Simplex(const Point& point, std::size_t dimensions)
      : dimensions_(dimensions), lattice_(kLattices[dimensions - 1]) {
    const double skew = sum(point) * lattice_.skew;
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
      cell_[axis] = std::floor(point[axis] + skew) + 0.0;  // Never a negative zero.
    }
    const double unskew = sum(cell_) * lattice_.unskew;
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
      offset_[axis] = point[axis] - (cell_[axis] - unskew);
      for (std::size_t earlier = 0; earlier < axis; ++earlier) {
        // The published versions break a tie between two axes in favour of the earlier axis in
        // three dimensions, and of the later axis otherwise.
        const bool earlier_leads =
            dimensions_ == 3 ? offset_[earlier] >= offset_[axis] : offset_[earlier] > offset_[axis];
        ++turn_[earlier_leads ? axis : earlier];
      }
    }
  }

  bool is_finite() const { return std::isfinite(sum(offset_)); }

  double noise() const {
    double total = contribution(0);
    for (std::size_t corner = 1; corner <= dimensions_; ++corner) {
      total += contribution(corner);
    }
    return lattice_.scale * total;
  }

 private:
  static double sum(const Point& point) { return point[0] + point[1] + point[2] + point[3]; }

  double contribution(std::size_t corner) const {
    Point offset = offset_;
    double falloff = lattice_.radius_squared;
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
      if (corner > 0) {
        offset[axis] = offset[axis] - (turn_[axis] < corner ? 1.0 : 0.0) +
                       static_cast<double>(corner) * lattice_.unskew;
      }
      falloff -= offset[axis] * offset[axis];
    }
    if (falloff < 0.0) {
      return 0.0;
    }
    falloff *= falloff;
    return falloff * falloff * slope(dimensions_, hash_of(corner), offset);
  }

  unsigned hash_of(std::size_t corner) const {
    unsigned hash = 0;
    for (std::size_t axis = dimensions_; axis-- > 0;) {
      const auto wrapped = static_cast<std::size_t>(std::fmod(cell_[axis], kPeriod) + kPeriod);
      hash = kPermutation[(wrapped + (turn_[axis] < corner ? 1 : 0) + hash) % kPeriod];
    }
    return hash;
  }

  std::size_t dimensions_;
  Lattice lattice_;
  Point cell_{};    // The first corner, in the skewed grid.
  Point offset_{};  // From the first corner to the point, in unskewed space.
  // The path from the simplex's first corner to its last takes one step along each axis. For each
  // axis, this holds the number of steps that come before the step along it.
  std::array<std::size_t, kMaxDimensions> turn_{};
};

Result simplex_noise(Call& /*call*/, const List& coordinates) {
  for (const Value& coordinate : coordinates) {
    if (!coordinate.is(Type::Float)) {
      return Error::Type;
    }
  }
  if (coordinates.empty() || coordinates.size() > kMaxDimensions) {
    return Value(Error::Type);  // Returned rather than raised, as worlds expect.
  }
  Point point{};
  for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
    point[axis] = coordinates[axis].as_float();
  }
  const Simplex simplex(point, coordinates.size());
  return simplex.is_finite() ? Result(simplex.noise()) : Error::Float;
}

}  // namespace

void add_noise_builtins(BuiltinTable& table) {
  table.add<simplex_noise>("simplex_noise(coordinates)",
                           "Gives smooth noise at a point of one to four floats.");
}

}  // namespace mood
