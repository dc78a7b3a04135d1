// The local methods on one block: homotopy continuation, Levenberg-Marquardt iteration, and
// projected gradients along the solution set. They find a solution or fail, and prove nothing.
#pragma once

#include <random>

#include "limits/budget.hpp"
#include "sketch/continuation/event_detector.hpp"
#include "sketch/model/linearization.hpp"

namespace rootbox::solver {

/// Where the unknowns should be, as far as the equations leave freedom.
struct Goal {
  Point target;
  /// If not empty, only these unknowns are pulled to their targets, and the others move as little
  /// as possible.
  Indices dragged{};
};

/// The work, in rough nanoseconds, that a sketch may still do after its budget has stopped. That
/// lets the searches end between two steps and keep what they have found, and is enough to diagnose
/// most sketches. Only a longer step is interrupted.
inline constexpr std::size_t kGrace = 30'000'000;

/// Every step is the minimum-norm solution of the linearized rows, damped in proportion to the
/// residual. Such steps converge quadratically even if rows are dependent (Yamashita and Fukushima,
/// 2001).
class PathTracker {
 public:
  /// The methods change the unknowns in x, even when they fail, and no other variable.
  PathTracker(const ConstraintSystem& system, Indices rows, Indices unknowns, Point& x,
              Budget& budget);

  /// Whether the rows hold within the tolerance.
  bool holds();
  /// Tracks the Newton homotopy F(x) - t F(start) from t = 1 to 0, while the inputs move linearly
  /// to their values in x. The start is `drawing`, moved rigidly with the inputs and then perturbed
  /// at random by up to `perturbation` times the block's size. Returns whether the path ends at a
  /// solution.
  bool track(const Point& drawing, double perturbation = 0);
  /// Iterates from x, and returns whether that found a solution. It may lie on any branch.
  bool levenberg_marquardt();
  /// Moves the unknowns at random, by up to this fraction of the block's size.
  void perturb(double fraction);
  /// Moves a solution within the solution set, to a local minimum of its distance from the goal.
  void minimize_distance(const Goal& goal) { descend_projected(goal, nullptr); }
  /// Like `minimize_distance`, for a goal with dragged unknowns. Stops before the first step that
  /// `detector` blocks.
  void drag(const Goal& goal, EventDetector& detector);

  /// Whether the dragged unknowns are at their targets, or no motion brings them nearer to first
  /// order.
  bool is_stationary(const Goal& goal);

  /// Whether the Jacobian was close to rank deficient in the last step.
  [[nodiscard]] bool seems_singular() const { return least_pivot_ < kSmallPivot; }

 private:
  // Rows are normalized, so a pivot is at most about 1. The threshold is generous, since a false
  // alarm only costs time.
  static constexpr double kSmallPivot = 1e-3;

  [[nodiscard]] std::vector<double> values() const;
  void restore(std::span<const double> values);
  bool may_step();
  std::vector<double> random_step();
  [[nodiscard]] double distance_from(const Goal& goal) const;
  void minimize_weighted(const Goal& goal, EventDetector& detector);
  void descend_projected(const Goal& goal, EventDetector* detector);
  bool step_in_null_space(EventDetector& detector);
  bool predict_and_correct(double t, std::span<const double> start, std::span<const double> end);
  bool correct(double t);
  double find_step(double damping);
  [[nodiscard]] bool may_have_changed_branch(const SparseLines<double>& before) const;
  double find_pull(const Goal& goal, std::vector<double>& pull) const;
  [[nodiscard]] double tolerance() const {
    return budget_.options().tolerance.value_or(length_scale_.tolerance());
  }

  Linearization rows_;
  Point& x_;
  Budget& budget_;
  LengthScale length_scale_;
  std::vector<double> step_;
  double least_pivot_ = 1;
  double dragged_scale_ = 1;  // The column scale of the dragged unknowns.
  std::minstd_rand random_;
};

}  // namespace rootbox::solver
