// Tests for false stationary points at a patch's singular points. Where a derivative is zero, as at
// a repeated control point or a cusp, the gradient of a chain's measure vanishes whatever the
// geometry. These tests look at the tangent's direction instead.
#pragma once

#include "distance/bounds/chain.hpp"

namespace rootbox::solver {

/// True if it is proved that a pair's leg is nowhere at right angles to a cell that starts or ends
/// with a repeated control point. Control points within rounding of each other count as one.
bool is_oblique_at_repeated_pole(const Chain& pair);

/// Whether the gradient is zero at this sample only because a derivative is.
bool is_spurious_zero(const Chain& chain, const Sample& sample);

}  // namespace rootbox::solver
