#pragma once

#include <array>

#include "polynomial/patch.hpp"

namespace rootbox::solver {

using Parameters = std::array<double, 2>;

/// Walks downhill from `start` to a point of the patch that is nearest to `target` among its
/// neighbours. It only suggests a point: another may be nearer.
Parameters nearby_foot(const Patch& patch, const Vec3& target, Parameters start);

}  // namespace rootbox::solver
