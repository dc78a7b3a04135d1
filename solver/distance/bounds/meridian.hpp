// The meridians of two coaxial surfaces of revolution, whose distance is a lower bound on that of
// the surfaces: turning two points about an axis into one half-plane brings them no farther apart.
// Coaxial cones and tori need this bound. They keep their distance over a whole area, and no plane,
// sphere or cylinder fits them.
#pragma once

#include <array>
#include <optional>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// If both patches are surfaces of revolution or circles round one axis: patches in the plane z = 0
/// that stand for their meridians, with the distance from the axis as x.
std::optional<std::array<Patch, 2>> common_meridians(const Patch& a, const Patch& b);

}  // namespace rootbox::solver
