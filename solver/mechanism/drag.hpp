#pragma once

#include "mechanism/tracker.hpp"

namespace rootbox::solver {

/// Moves a solution continuously, until no motion brings the goal's dragged unknowns nearer to
/// their targets. Inequalities hold all the way, and no size loses more than four fifths.
Point dragged(const Mechanism& mechanism, Point solution, const Goal& goal, Budget& budget);

}  // namespace rootbox::solver
