// Lower bounds on a distance. If a function changes no faster than its point moves, two cells are
// at least as far apart as its ranges on them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "distance/bounds/descent.hpp"

namespace rootbox::solver {

/// The distance from a point or from a line. Its Bernstein coefficients are all equal on a sphere
/// or a cylinder round it, so it bounds a curved continuum exactly, which no plane does.
struct RoundGauge {
  Vec3 centre;
  std::optional<Vec3> axis;  ///< Of length 1.
};

/// What a gauge shows of a pair's two cells.
struct Reading {
  double lower = 0;
  /// How much it changes along each side of each cell.
  std::array<Parameters, 2> changes{};

  [[nodiscard]] double change() const {
    return changes[0][0] + changes[0][1] + changes[1][0] + changes[1][1];
  }
};

/// The gap between the cells along a direction of any length.
double separation(const Chain& pair, const Vec3& direction);

/// The best such gap along a few directions that the cells' corners suggest.
double separation(const Chain& pair);

Reading read_gauge(const Chain& pair, const Vec3& direction);
Reading read_gauge(const Chain& pair, const RoundGauge& gauge);

/// The gauge that is constant on a patch: a point, a segment, or a part of a sphere or a cylinder.
std::optional<RoundGauge> own_gauge(const Patch& patch, double precision);

/// The gauge whose level sets the pair can slide along from this sample, if there is a round one.
std::optional<RoundGauge> gauge_at(const Chain& pair, const Sample& sample,
                                   const Stiffness& stiffness);

}  // namespace rootbox::solver
