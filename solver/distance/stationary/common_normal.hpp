// A test that rules out a common normal of two cells by the angle between them. Next to a tangency,
// the gradient of the distance is small to the third order, so its bounds rule out only tiny cells.
// The angle is small only to the first order.
#pragma once

#include "distance/stationary/reflection.hpp"

namespace rootbox::solver {

/// False: the pair's cells do not meet, and no leg between them is at right angles to both.
/// `middle` is the sample at their middle.
bool may_have_common_normal(Chain& pair, std::span<const OrientedPatch* const> patches,
                            const Sample& middle);

}  // namespace rootbox::solver
