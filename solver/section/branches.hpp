// Links the arcs of two surfaces end to end, across cells, knots and seams, into branches.
#pragma once

#include <span>
#include <vector>

#include "section/fit.hpp"
#include "section/tangency.hpp"

namespace rootbox::solver {

/// A branch is closed, or ends exactly at the centre of a singular point, or where its arcs do.
std::vector<FittedBranch> fit_branches(std::vector<SectionArc> arcs,
                                       std::span<const SingularPoint> points, double tolerance);

}  // namespace rootbox::solver
