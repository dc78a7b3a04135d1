// Cuts a Bézier curve into parts that cannot intersect themselves.
#pragma once

#include <vector>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// Ranges that cover a curve's [0, 1] in order. On each, the curve moves steadily forward along its
/// chord, up to the error of its poles, or is smaller than the tolerance, as at a cusp.
std::vector<Interval> monotone_parts(const Patch& curve, double tolerance);

}  // namespace rootbox::solver
