// Follows one block, or a whole system, on a proved path. An active set of inequalities spends the
// block's freedom on keeping its sizes, and the rest of it on moving least.
#pragma once

#include "sketch/continuation/path_tracker.hpp"

namespace rootbox::solver {

/// The fraction of its drawn value that a size keeps, unless the equations force it lower. Least
/// motion alone would often shrink a line to a point rather than turn it.
inline constexpr double kLeastSizeFraction = 0.2;

class BlockFollower {
 public:
  /// x holds the inputs' final values, and receives the result. `block` and `drawing` outlive this
  /// object. The block's surplus equations are ignored.
  BlockFollower(const ConstraintSystem& system, const Block& block, const Point& drawing, Point& x,
                Budget& budget);

  /// Follows the path from the drawing, with its unknowns moved at random by up to `perturbation`,
  /// to a solution of the equations. It stops at a `size` only if that collapses.
  PathEnd track(double perturbation);
  /// Goes on from a solution of the equations to one that satisfies the inequalities, and is a
  /// local minimum of the distance from the drawing. Returns false if an inequality stays violated.
  bool settle();

  [[nodiscard]] bool is_proved() const { return is_proved_; }
  /// Whether the equations may leave freedom, by their count or by their rank on the last path.
  [[nodiscard]] bool may_be_free() const { return block_.is_underdetermined() || is_singular_; }
  /// After a `singular` end of `track`: the rows that keep the path from going on.
  Indices blocking_rows() { return tracker_->blocking_rows(); }
  /// Gives the inputs their final values again, after a path that has ended early.
  void restore_inputs() { tracker_->set_inputs(end_); }

 private:
  PathTracker& new_tracker();
  PathEnd noted(PathEnd end);
  double& minimum_of(Index row) { return x_[system_.rows()[row].minimum_variable()]; }
  [[nodiscard]] double collapse_size(Index row) const;
  void raise_minimums();
  bool lower_minimums(const Indices& rows);
  bool is_determined(Index row, const Indices& active);
  bool activate(Index row);
  bool enforce_inequalities();
  void release_inequalities();

  const ConstraintSystem& system_;
  const Block& block_;
  const Point& drawing_;
  Point& x_;
  Budget& budget_;
  Indices sizes_;   // The size rows that hold in the drawing.
  Indices active_;  // The inequalities that are solved as equations.
  std::optional<PathTracker> tracker_;
  std::vector<double> end_;
  bool has_minimums_ = false;
  bool is_singular_ = true;  // Until a path shows otherwise.
  bool is_proved_ = true;
  ConstraintSystem::Scratch<double> scratch_;
};

}  // namespace rootbox::solver
