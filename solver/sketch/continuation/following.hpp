// Follows a drawing to the solution that continues it, with a proof of the path, or finds how far
// it can be followed.
#pragma once

#include "sketch/continuation/block_follower.hpp"

namespace rootbox::solver {

/// Where the path of an edit ends early.
struct PathLimit {
  PathEnd::Cause cause = PathEnd::Cause::singular;
  double t = 1;  ///< The fraction of the edit that is left undone.
  /// The size rows that collapse, the rows that are singular, or the variables that run away.
  Indices culprits;
};

struct Following {
  std::optional<Point> solution{};
  /// Proved: a path leads from the start to the solution, as StepProver describes.
  bool is_proved = false;
  /// Only if the start is a solution but for its edits.
  std::optional<PathLimit> limit{};
};

/// An edit of a solved drawing is followed as a whole, so the path is the one that the drawing
/// takes as the dimensions change. A rough drawing has no such path, and a large one would take too
/// many steps. They are followed block by block, each from its drawn shape.
///
/// With freedom, the solution is a local minimum of the distance from the start, subject to
/// `kLeastSizeFraction`.
Following follow(const ConstraintSystem& system, const Point& start, Budget& budget);

/// Moves a solution within the solution set, to such a minimum of the distance from `drawing`.
Point settled(const ConstraintSystem& system, const Point& solution, const Point& drawing,
              Budget& budget);

}  // namespace rootbox::solver
