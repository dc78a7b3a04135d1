// The stationary pairs of the distance between two primitives, in closed form.
//
// Each normal of a primitive meets its core at right angles. So the common normals of two
// primitives are those of their cores, and each carries a pair for every choice of sides.
#pragma once

#include <optional>
#include <vector>

#include "distance/stationary/stationary_points.hpp"
#include "primitive/primitive.hpp"

namespace rootbox::solver {

struct PrimitiveExtremum {
  std::array<Parameters, 2> at{};
  std::array<Vec3, 2> points;
  double distance = 0;
  Curvature curvature = Curvature::degenerate;
  bool is_family = false;
};

/// All of them, by rising distance. Empty if the pair of kinds has no closed form here, if the two
/// may meet, or if rounding could change the answer.
std::optional<std::vector<PrimitiveExtremum>> primitive_extrema(const Primitive& a,
                                                                const Primitive& b,
                                                                double tolerance);

}  // namespace rootbox::solver
