// Neighbourhoods of parts of a patch, and whether two of them touch. A neighbourhood records where
// a set of closest points lies on one operand.
#pragma once

#include <memory>

#include "bezier/jet.hpp"
#include "spatial/oriented_box.hpp"

namespace rootbox::solver {

/// The points within `reach` of a part of a patch.
struct Neighbourhood {
  /// Holds the part and its reach.
  OrientedBox box;
  /// The part itself, if its oriented box is much thicker than the reach.
  std::shared_ptr<const Patch> curved{};
  double reach = 0;

  static Neighbourhood of_cell(const Patch& patch, const Square& cell, double reach);
  /// The neighbourhood of a point of `patch` that extends by `steps` of the parameters along the
  /// tangents.
  static Neighbourhood along_tangents(const Patch& patch, const Vec3& point,
                                      const std::array<Vec3, 2>& tangents, const Parameters& steps,
                                      double reach) {
    OrientedBox box{point, {steps[0] * tangents[0], steps[1] * tangents[1]}, reach};
    // A piece of a curve leaves its tangent by about the square of the step.
    for (std::size_t j = 0; j < 2; ++j) {
      if (patch.degrees()[j] > 1) box.margin += steps[j] * length(box.along[j]);
    }
    return {box, nullptr, reach};
  }
};

/// False if the two are more than `slack` apart. Curved parts are halved until their oriented boxes
/// decide, so a ring does not touch one that it merely surrounds.
bool may_touch(const Neighbourhood& a, const Neighbourhood& b, double slack);

/// A quick test that finds most of those that touch, by projecting a few points of each onto the
/// other.
bool surely_touch(const Neighbourhood& a, const Neighbourhood& b, double slack);

}  // namespace rootbox::solver
