// Where a set of closest points lies on one operand, and whether two such sets touch.
#pragma once

#include <memory>

#include "bezier/jet.hpp"
#include "spatial/oriented_box.hpp"

namespace rootbox::solver {

/// The points within `reach` of a part of a patch.
struct Footprint {
  /// Holds the part and its reach.
  Plate plate;
  /// The part itself, if the plate is much thicker than the reach.
  std::shared_ptr<const Patch> curved{};
  double reach = 0;

  static Footprint of_cell(const Patch& patch, const Square& cell, double reach);
  /// Round a point of `patch`, along these tangents times these steps of the parameters.
  static Footprint of_valley(const Patch& patch, const Vec3& point,
                             const std::array<Vec3, 2>& tangents, const Parameters& steps,
                             double reach) {
    Plate plate{point, {steps[0] * tangents[0], steps[1] * tangents[1]}, reach};
    // A piece of a curve leaves its tangent by about the square of the step.
    for (std::size_t j = 0; j < 2; ++j) {
      if (patch.degrees()[j] > 1) plate.margin += steps[j] * length(plate.along[j]);
    }
    return {plate, nullptr, reach};
  }
};

/// False if the two are more than `slack` apart. Curved parts are halved until their plates tell,
/// so a ring does not touch one that it merely surrounds.
bool may_touch(const Footprint& a, const Footprint& b, double slack);

}  // namespace rootbox::solver
