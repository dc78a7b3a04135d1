#pragma once

#include "sketch/continuation/path_tracker.hpp"

namespace rootbox::solver {

struct DragOutcome {
  Point solution;
  /// False if the drag gave up, or was stopped, where some motion might still gain.
  bool has_converged = false;
};

/// Moves a solution continuously, until no motion brings the goal's dragged unknowns nearer to
/// their targets. Inequalities hold all the way, and no size loses more than four fifths.
DragOutcome dragged(const ConstraintSystem& constraints, Point solution, const Goal& goal,
                    Budget& budget);

}  // namespace rootbox::solver
