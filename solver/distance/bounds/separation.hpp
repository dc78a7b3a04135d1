// Lower bounds on the distance of two cells, from a separating function: a height along a
// direction, or a radial distance from a point or an axis. Such a function has Lipschitz constant
// 1, so the cells are at least as far apart as its ranges on them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "distance/bounds/descent.hpp"

namespace rootbox::solver {

/// The distance from a point or from a line. Its Bernstein coefficients are all equal on a sphere
/// round the point or a cylinder round the line. So it bounds a curved continuum exactly, which no
/// height does.
struct RadialDistance {
  Vec3 centre;
  std::optional<Vec3> axis;  ///< Of length 1.
};

/// What a separating function shows of a pair's two cells.
struct Separation {
  double lower = 0;
  /// How much the function changes along each side of each cell.
  std::array<Parameters, 2> changes{};

  [[nodiscard]] double change() const {
    return changes[0][0] + changes[0][1] + changes[1][0] + changes[1][1];
  }
};

/// The gap between the cells along a direction of any length.
double separation(const Chain& pair, const Vec3& direction);

/// The best such gap along a few directions that the cells' corners suggest.
double separation(const Chain& pair);

Separation separation_by(const Chain& pair, const Vec3& direction);
Separation separation_by(const Chain& pair, const RadialDistance& radial);

/// The radial distance that is constant on the patch, if the patch is a point, a segment, or a part
/// of a sphere or a cylinder.
std::optional<RadialDistance> level_distance_of(const Patch& patch, double precision);

/// The radial distance along whose level sets the pair can slide from this sample, if there is one.
std::optional<RadialDistance> radial_distance_at(const Chain& pair, const Sample& sample,
                                                 const ScaledHessian& hessian);

}  // namespace rootbox::solver
