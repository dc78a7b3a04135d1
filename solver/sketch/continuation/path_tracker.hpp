// The local methods, on one block. They find a solution or fail, and prove nothing.
#pragma once

#include <random>

#include "limits/budget.hpp"
#include "sketch/continuation/barriers.hpp"
#include "sketch/model/linearization.hpp"

namespace rootbox::solver {

/// Where the unknowns should be, as far as the equations leave a choice.
struct Goal {
  Point target;
  /// If there are any, only these are drawn to their targets, and the rest yield as little as they
  /// can.
  Indices dragged{};
};

/// The work, in rough nanoseconds, that a sketch may take to wind up after its budget has stopped.
/// Its searches end between two steps and keep what they have found, and most sketches can still be
/// diagnosed. Only a longer step is interrupted.
inline constexpr std::size_t kGrace = 30'000'000;

/// Every step is the shortest that solves the linearized rows, damped in proportion to the
/// residual. That converges quadratically even if rows are dependent (Yamashita and Fukushima,
/// 2001).
class PathTracker {
 public:
  /// It changes the unknowns in x, also when it fails, and nothing else.
  PathTracker(const ConstraintSystem& constraints, Indices rows, Indices unknowns, Point& x,
              Budget& budget);

  /// Whether the rows hold within the tolerance.
  bool holds();
  /// Continuation from `drawing`, at which the rows hold if each is offset by its value there. The
  /// offsets shrink to zero while the inputs move to their values in x. `shake` first moves the
  /// unknowns at random, by this share of the size.
  bool follow(const Point& drawing, double shake = 0);
  /// The method of Levenberg and Marquardt, from x. It may land on any branch.
  bool descend();
  /// Moves the unknowns at random, by up to this share of the size.
  void shake(double share);
  /// Slides a solution along the solutions, to a local minimum of its distance from the goal.
  void approach(const Goal& goal) { slide(goal, nullptr); }
  /// The same for a goal with dragged unknowns. It ends before the first step that is blocked.
  void drag(const Goal& goal, Barriers& barriers);

  /// Whether the dragged unknowns are at their targets, or no motion brings them nearer to the
  /// first order.
  bool is_stationary(const Goal& goal);

  /// Whether the last step found rows that are close to dependent.
  [[nodiscard]] bool seems_singular() const { return least_pivot_ < 1e-3; }

 private:
  [[nodiscard]] std::vector<double> values() const;
  void restore(std::span<const double> values);
  bool may_step();
  std::vector<double> random_step();
  [[nodiscard]] double distance_from(const Goal& goal) const;
  void tow(const Goal& goal, Barriers& barriers);
  void slide(const Goal& goal, Barriers* barriers);
  bool nudge(Barriers& barriers);
  bool advance(double share, std::span<const double> start, std::span<const double> end);
  bool correct(double share);
  double find_step(double damping);
  [[nodiscard]] bool has_turned(const SparseLines<double>& before) const;
  double find_pull(const Goal& goal, std::vector<double>& pull) const;
  [[nodiscard]] double tolerance() const {
    return budget_.options().tolerance.value_or(extent_.tolerance());
  }

  Linearization rows_;
  Point& x_;
  Budget& budget_;
  Extent extent_;
  std::vector<double> step_;
  double least_pivot_ = 1;
  double ease_ = 1;  // Of the dragged unknowns.
  std::minstd_rand random_;
};

}  // namespace rootbox::solver
