// Next to a tangency the gradient of a pair's distance is of the third order, and its bounds rule
// out only tiny cells. The angle between the two operands is of the first.
#pragma once

#include "distance/stationary/reflection.hpp"

namespace rootbox::solver {

/// False: the pair's cells do not meet, and no leg between them is at right angles to both.
/// `middle` is the sample at their middle.
bool may_have_common_normal(Chain& pair, std::span<const OrientedPatch* const> facets,
                            const Sample& middle);

}  // namespace rootbox::solver
