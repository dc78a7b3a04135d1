// The local methods on one block: homotopy continuation, Levenberg-Marquardt iteration, and
// projected gradients along the solution set. They find a solution or fail. With a
// StepProver, continuation and descent take only steps that are proved to keep the branch.
#pragma once

#include <random>

#include "limits/budget.hpp"
#include "sketch/continuation/event_detector.hpp"
#include "sketch/continuation/step_prover.hpp"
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

/// Where a path ends, and why.
struct PathEnd {
  enum class Cause : std::uint8_t {
    solution,
    size,      ///< The size `row` has fallen below its minimum.
    singular,  ///< No step succeeds, however short.
    infinity,  ///< A point has passed the horizon.
    effort,    ///< The steps, or the time, are used up.
  };

  Cause cause = Cause::solution;
  double t = 0;  ///< Runs from 1 at the start to 0 at the solution.
  Index row = 0;
};

/// Every step is the minimum-norm solution of the linearized rows, damped in proportion to the
/// residual. Such steps converge quadratically even if rows are dependent (Yamashita and Fukushima,
/// 2001).
class PathTracker {
 public:
  /// The methods change the unknowns in x, even when they fail. Only paths change other variables.
  /// Paths and descents stop where one of the sorted size rows `sizes` is violated.
  PathTracker(const ConstraintSystem& system, Indices rows, Indices unknowns, Point& x,
              Budget& budget, Indices sizes = {});

  /// From now on, each step is proved. A path whose proofs take too long goes on without them.
  void require_proofs();
  /// Whether every step since `require_proofs` was proved.
  [[nodiscard]] bool is_proved() const { return prover_.has_value(); }

  /// Whether the rows hold within the tolerance, and within the horizon.
  bool holds();
  /// Moves x to the start of a path: `drawing`, moved rigidly with the inputs. Returns the inputs'
  /// present values, as the end of that path.
  std::vector<double> start_at(const Point& drawing);
  /// The present values of all variables of the rows and the sizes.
  [[nodiscard]] std::vector<double> values() const;
  /// Gives the inputs their values in `end`.
  void set_inputs(std::span<const double> end);
  /// Tracks the Newton homotopy F(x) - t F(start) from t = 1 to 0, while the inputs move linearly
  /// to their values in `end`. It starts at x, and leaves x at the last point that it reached.
  PathEnd track(std::span<const double> end);
  /// Goes on along a path that a size has stopped.
  PathEnd resume();
  /// After a `singular` end: the rows that together keep the path from going on.
  Indices blocking_rows();
  enum class Patience : std::uint8_t { little, much };
  /// Iterates from x, and returns whether that found a solution. It may lie on any branch.
  bool levenberg_marquardt(Patience patience = Patience::much);
  /// Moves the unknowns at random, by up to this length.
  void perturb(double length);
  [[nodiscard]] double size() const { return length_scale_.size; }
  /// Moves a solution within the solution set, to a local minimum of its distance from the goal.
  void minimize_distance(const Goal& goal);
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

  // With less damping, rounding errors in dependent rows would move the unknowns.
  static constexpr double kLeastDamping = 3e-8;
  // A rejected step is tried again this many times shorter.
  static constexpr double kStepReduction = 3;

  // The state of a path between two steps. Values are those of `moving_`.
  struct Path {
    std::vector<double> start;
    std::vector<double> end;
    double t = 1;
    double step = 1;
    std::vector<double> previous;  // The point before the present one, if there is one.
    double previous_t = 1;
    int trials = 0;
  };

  void restore(std::span<const double> values);
  bool may_step();
  std::vector<double> random_step();
  [[nodiscard]] double distance_from(const Goal& goal) const;
  [[nodiscard]] double motion_from(std::span<const double> before) const;
  void minimize_weighted(const Goal& goal, EventDetector& detector);
  enum class Step : std::uint8_t { accepted, too_long, futile };
  Step try_step(const Goal& goal, std::span<const double> direction, double step_length,
                const SparseLines<double>& gradients, EventDetector* detector);
  void descend_projected(const Goal& goal, EventDetector* detector);
  bool step_in_null_space(EventDetector& detector);
  void move_inputs(double t);
  bool step_to(double t, std::span<const double> before);
  [[nodiscard]] bool has_stalled() const;
  double longest_step(std::span<const double> now);
  bool keeps_branch(std::span<const double> before, const SparseLines<double>& gradients);
  [[nodiscard]] bool is_within_horizon() const;
  std::optional<Index> size_below(double fraction);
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
  Indices sizes_;
  Indices moving_;  // All variables of the rows and the sizes.
  std::optional<StepProver> prover_;
  bool proves_each_step_ = true;
  Path path_;
  ConstraintSystem::Scratch<double> scratch_;
  std::vector<double> step_;
  double least_pivot_ = 1;
  double dragged_scale_ = 1;  // The column scale of the dragged unknowns.
  std::minstd_rand random_;
};

}  // namespace rootbox::solver
