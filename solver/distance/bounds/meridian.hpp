// Coaxial cones and tori keep their distance over a whole area, and no plane, sphere or cylinder
// fits them. But turning two points about an axis into one half-plane brings them no farther apart,
// so two surfaces of revolution are at least as far apart as their meridians.
#pragma once

#include <array>
#include <optional>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// If both patches are surfaces of revolution or circles round one axis: patches in the plane z = 0
/// that stand for their meridians, with the distance from the axis as x.
std::optional<std::array<Patch, 2>> common_meridians(const Patch& a, const Patch& b);

}  // namespace rootbox::solver
