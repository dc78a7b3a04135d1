// Points, lines, circles, planes, spheres, cylinders, cones and tori, with their signed distances.
//
// Each is what lies at some radius from a core: a point, an axis, a circle, a plane or a cone. So a
// point's distance and foot are closed forms in its cylindrical coordinates, and the signed
// distance changes no faster than the point moves. The parameters are OCCT's.
#pragma once

#include <array>
#include <cstdint>
#include <numbers>

#include "bezier/jet.hpp"

namespace rootbox::solver {

inline constexpr double kFullTurn = 2 * std::numbers::pi;

/// The two halves of a cell, cut across its wider side.
inline std::array<Square, 2> halves_of(const Square& cell) {
  const std::size_t axis = cell[1].width() > cell[0].width() ? 1 : 0;
  std::array halves{cell, cell};
  halves[0][axis].high = halves[1][axis].low = cell[axis].middle();
  return halves;
}

/// A point's place beside a primitive, in the primitive's frame.
struct Elevation {
  double distance = 0;  ///< Signed: negative on the side of the core, or behind a plane.
  Vec3 normal;          ///< The gradient of the distance. It has length 1, or less on a ridge.
  double from_axis = 0;
  double from_core = 0;
};

struct Primitive {
  /// By rising dimension. Of two surfaces, the distance from the earlier kind is level along the
  /// parameter lines of the later one whenever the two keep their distance along a curve.
  enum class Kind : std::uint8_t { point, line, circle, plane, sphere, cylinder, cone, torus };
  enum class Core : std::uint8_t { point, axis, circle, plane, cone };

  Kind kind = Kind::point;
  Vec3 origin;
  /// Orthonormal up to `skew`. The third is the axis, or a plane's normal.
  std::array<Vec3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  double major = 0;   ///< The radius of a circular core, or of a cone where v = 0.
  double radius = 0;  ///< The distance from the core.
  double sine = 0;    ///< Of a cone's half angle, whose cosine is positive.
  double cosine = 1;
  /// Of u and v. On them, the primitive does not pass through its axis.
  Square ranges{};
  /// The geometry that this stands for is within `deviation` + `skew` times its extent.
  double deviation = 0;
  double skew = 0;

  [[nodiscard]] Core core() const {
    constexpr std::array kCores{Core::point, Core::axis, Core::circle, Core::plane,
                                Core::point, Core::axis, Core::cone,   Core::circle};
    return kCores[static_cast<std::size_t>(kind)];
  }
  [[nodiscard]] bool is_surface() const { return kind >= Kind::plane; }
  [[nodiscard]] bool is_angle(std::size_t parameter) const {
    if (parameter == 1) return kind == Kind::sphere || kind == Kind::torus;
    return kind == Kind::circle || kind > Kind::plane;
  }

  /// Whether the range of a parameter has no end at which the primitive stops.
  [[nodiscard]] bool is_whole_along(std::size_t parameter) const {
    const Interval range = ranges[parameter];
    if (!is_angle(parameter)) return range == Interval::whole();
    return range.width() >= (kind == Kind::sphere && parameter == 1 ? kFullTurn / 2 : kFullTurn);
  }
  [[nodiscard]] bool is_whole() const {
    return kind == Kind::point || (is_whole_along(0) && (!is_surface() || is_whole_along(1)));
  }

  [[nodiscard]] Vec3 local_vector(const Vec3& v) const {
    return {dot(axes[0], v), dot(axes[1], v), dot(axes[2], v)};
  }
  [[nodiscard]] Vec3 local(const Vec3& point) const { return local_vector(point - origin); }
  [[nodiscard]] Vec3 global_vector(const Vec3& v) const {
    return v.x * axes[0] + v.y * axes[1] + v.z * axes[2];
  }
  /// A bound on the error of a distance that is computed within `extent` of the origin: the change
  /// of frame and the closed form round a dozen times, on numbers of at most this size.
  [[nodiscard]] double error_within(double extent) const {
    return deviation + (4 * skew + 32 * kRoundoff) * (extent + major + radius);
  }

  [[nodiscard]] Elevation elevation(const Vec3& local_point) const;
  /// No point of the box centre ± extent is nearer to the primitive.
  [[nodiscard]] double distance_to(const Vec3& centre, const Vec3& extent) const {
    const Vec3 point = local(centre);
    const double size = kind == Kind::plane ? dot(abs(axes[2]), extent) : length(extent);
    return std::abs(elevation(point).distance) - size -
           error_within(length(point) + length(extent));
  }
  /// The parameters of the nearest point, whatever the ranges. Angles are in [-pi, pi].
  [[nodiscard]] Parameters foot(const Vec3& local_point) const;
  [[nodiscard]] Vec3 point(const Parameters& at) const;
  /// The direction of rising distances at a point of a surface. At an apex it depends on the angle.
  [[nodiscard]] Vec3 normal(const Parameters& at) const;
  /// The length that a change of 1 in each parameter stands for at this point's foot.
  [[nodiscard]] Parameters speeds(const Elevation& beside) const;
  /// 1 if the cross product of a surface's derivatives points to rising distances, or else -1.
  [[nodiscard]] double orientation() const {
    return dot(cross(axes[0], axes[1]), axes[2]) < 0 ? -1 : 1;
  }
  /// The patch on these ranges, up to rounding. An angle's range must be below a half turn.
  [[nodiscard]] Patch patch_on(const Square& part) const;

  /// Calls `visit(shifted)` for each copy of a box of parameters, with its angles shifted by whole
  /// turns, that meets the ranges.
  template <class Visit>
  void for_each_copy(const Square& box, Visit visit) const {
    const auto first_copy = [&](std::size_t j) {
      if (!is_angle(j)) return box[j];
      const double shift = kFullTurn * std::ceil((ranges[j].low - box[j].high) / kFullTurn);
      return Interval(box[j].low + shift, box[j].high + shift);
    };
    const auto next_copy = [&](std::size_t j, Interval side) {
      return is_angle(j) ? Interval(side.low + kFullTurn, side.high + kFullTurn)
                         : Interval::empty();
    };
    for (Interval u = first_copy(0); !u.is_empty() && u.low <= ranges[0].high;
         u = next_copy(0, u)) {
      for (Interval v = first_copy(1); !v.is_empty() && v.low <= ranges[1].high;
           v = next_copy(1, v)) {
        if (u.high >= ranges[0].low && v.high >= ranges[1].low) visit(Square{u, v});
      }
    }
  }
};

}  // namespace rootbox::solver
