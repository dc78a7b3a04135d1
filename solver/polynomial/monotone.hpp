#pragma once

#include <vector>

#include "polynomial/patch.hpp"

namespace rootbox::solver {

/// Ranges that cover a curve's [0, 1] in order, on none of which it can meet itself: each is proved
/// to move ever forward along its chord, or is smaller than the tolerance, as at a cusp.
std::vector<Interval> monotone_parts(const Patch& curve, double tolerance);

}  // namespace rootbox::solver
