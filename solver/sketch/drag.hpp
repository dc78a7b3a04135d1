// Dragging: a continuous motion within the solution set that brings a point nearest to a target.
#pragma once

#include "sketch/continuation/path_tracker.hpp"

namespace rootbox::solver {

struct DragOutcome {
  Point solution;
  /// False if the drag gave up, or was stopped, where some motion might still come nearer.
  bool has_converged = false;
};

/// Moves a solution continuously, until no motion brings the goal's dragged unknowns nearer to
/// their targets. Inequalities hold all the way, and each size keeps `kLeastSizeFraction` of its
/// value.
DragOutcome dragged(const ConstraintSystem& system, Point solution, const Goal& goal,
                    Budget& budget);

}  // namespace rootbox::solver
