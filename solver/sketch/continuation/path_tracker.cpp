#include "sketch/continuation/path_tracker.hpp"

#include <algorithm>
#include <utility>

namespace rootbox::solver {

PathTracker::PathTracker(const ConstraintSystem& system, Indices rows, Indices unknowns, Point& x,
                         Budget& budget, Indices sizes)
    : rows_(system, std::move(rows), std::move(unknowns)),
      x_(x),
      budget_(budget),
      length_scale_(system, rows_.involved(), x),
      sizes_(std::move(sizes)),
      moving_(rows_.involved()) {
  const std::size_t count = moving_.size();
  for (const Index row : rows_.rows()) {
    std::ranges::copy_if(system.rows()[row].variables, std::back_inserter(moving_),
                         [&](Index i) { return !system.variables()[i].is_unknown(); });
  }
  for (const Index row : sizes_) moving_ = joined(std::move(moving_), system.rows()[row].variables);
  if (moving_.size() > count) sort_and_merge(moving_);
}

void PathTracker::require_proofs() {
  prover_.emplace(rows_.system(), rows_.rows(), sizes_, rows_.unknowns(), moving_,
                  length_scale_.tolerance());
}

std::vector<double> PathTracker::values() const {
  std::vector<double> values(moving_.size());
  std::ranges::transform(moving_, values.begin(), [&](Index i) { return x_[i]; });
  return values;
}

void PathTracker::restore(std::span<const double> values) {
  for (std::size_t k = 0; k < values.size(); ++k) x_[moving_[k]] = values[k];
}

// One step of a large block takes long, so the limits are polled before each such step.
bool PathTracker::may_step() {
  constexpr std::size_t kLargeBlock = 100;
  return !(rows_.rows().size() >= kLargeBlock && budget_.poll()) && budget_.spend();
}

bool PathTracker::holds() {
  length_scale_ = LengthScale(rows_.system(), rows_.involved(), x_);
  return rows_.update(x_) && rows_.error() <= tolerance() && is_within_horizon();
}

bool PathTracker::is_within_horizon() const {
  return std::ranges::all_of(rows_.unknowns(), [&](Index i) {
    const Variable& variable = rows_.system().variables()[i];
    return variable.kind == Variable::Kind::parameter ||
           std::abs(x_[i] - variable.drawn) <= rows_.system().scale().horizon;
  });
}

// The first watched size that is below this fraction of its minimum.
std::optional<Index> PathTracker::size_below(double fraction) {
  for (const Index row : sizes_) {
    const double minimum = x_[rows_.system().rows()[row].minimum_variable()];
    if (!(rows_.system().evaluate(row, x_, scratch_) >= (fraction - 1) * minimum) &&
        std::ranges::count(rows_.rows(), row) == 0)
      return row;
  }
  return std::nullopt;
}

std::vector<double> PathTracker::random_step() {
  std::vector<double> step(rows_.unknowns().size());
  for (double& value : step)
    value = 2 * static_cast<double>(random_()) / std::minstd_rand::max() - 1;
  return step;
}

void PathTracker::perturb(double length) { rows_.move(x_, length, random_step()); }

// Sets `step_` to the damped Gauss-Newton step, and returns its maximum norm.
double PathTracker::find_step(double damping) {
  rows_.factors().factor(std::max(kLeastDamping, damping * rows_.error() / length_scale_.size));
  least_pivot_ = rows_.factors().least_pivot();
  rows_.factors().solve(rows_.residuals(), step_);
  return largest_of(step_);
}

// The corrector: Newton's method on the homotopy at t. It gives up unless the steps contract fast,
// which is the sign that only one solution is near (Deuflhard, 2004), or they halve while the
// residual falls to a quarter, as at a double root.
bool PathTracker::correct(double t) {
  // A stricter contraction keeps the branch more safely, but forces shorter continuation steps.
  constexpr double kContraction = 0.3;
  constexpr double kDoubleRootContraction = 0.6;
  constexpr double kStall = 0.9;     // The rows are inconsistent if this much of a residual stays.
  constexpr int kMostSteps = 30;     // Ample for the linear convergence to a double root.
  constexpr double kDamping = 0.05;  // Light, since the corrector starts near the path.
  constexpr double kPathAccuracy = 0.1;  // Of the tolerance. Only the end of a path needs more.
  double last = kInfinity;
  double last_error = kInfinity;
  for (int count = 0; count < kMostSteps && rows_.update(x_, t); ++count) {
    const double error = rows_.error();
    if (error <= (t > 0 ? kPathAccuracy * length_scale_.tolerance() : length_scale_.noise()))
      return true;
    if (count > 1 && error > kStall * last_error) break;
    // Undamped, the first step along a path is its tangent, which is exact if the path is straight.
    const double size = find_step(count == 0 && path_.trials > 0 ? 0 : kDamping * dragged_scale_);
    const bool is_double_root = error <= kContraction * last_error;
    if (!(size <= (is_double_root ? kDoubleRootContraction : kContraction) * last)) break;
    rows_.move(x_, -1, step_);
    last = size;
    last_error = error;
  }
  return rows_.error() <= length_scale_.tolerance();
}

// Whether some row's gradient has turned so far that a step may have passed to another branch.
bool PathTracker::may_have_changed_branch(const SparseLines<double>& before) const {
  constexpr double kLeastCosine = 0.7;      // About 45 degrees.
  constexpr double kRoundingSlack = 1e-12;  // Lets gradients pass that are zero but for rounding.
  for (std::size_t i = 0; i < before.size(); ++i) {
    double old_square = 0;
    double new_square = 0;
    double product = 0;
    for (std::size_t k = 0; k < before[i].size(); ++k) {
      const double now = rows_.jacobian()[i][k].value;
      old_square += before[i][k].value * before[i][k].value;
      new_square += now * now;
      product += before[i][k].value * now;
    }
    if (product < kLeastCosine * std::sqrt(old_square * new_square) - kRoundingSlack) return true;
  }
  return false;
}

// Judges the step to x from `before`, where the Jacobian was `gradients`.
bool PathTracker::keeps_branch(std::span<const double> before,
                               const SparseLines<double>& gradients) {
  if (prover_ && proves_each_step_) return prover_->prove(before, values());
  return !may_have_changed_branch(gradients);
}

bool PathTracker::levenberg_marquardt(Patience patience) {
  // Enough steps for the linear convergence to a multiple root.
  constexpr int kMostSteps = 120;
  // A step stalls if it leaves this much of the squared residual. A series of stalls suggests a
  // local minimum that is no solution.
  constexpr std::pair kQuickStalls(0.6, 4);
  constexpr std::pair kPatientStalls(0.995, 8);
  const auto [stall_ratio, most_stalls] =
      patience == Patience::little ? kQuickStalls : kPatientStalls;
  // Damping grows faster after a failure than it shrinks after a success, so few steps are wasted.
  constexpr double kDampingGrowth = 4;
  if (!rows_.update(x_)) return false;
  double damping = 0.5;
  for (int count = 0, stalls = 0; count < kMostSteps && stalls < most_stalls &&
                                  rows_.error() > length_scale_.noise() && may_step();
       ++count) {
    const double merit = dot(rows_.residuals(), rows_.residuals());
    const std::vector<double> before = values();
    find_step(damping);
    rows_.move(x_, -1, step_);
    const double reached = rows_.update(x_) ? dot(rows_.residuals(), rows_.residuals()) : kInfinity;
    stalls = reached < stall_ratio * merit ? 0 : stalls + 1;
    damping *= reached < merit ? 0.5 : kDampingGrowth;
    if (reached < merit) continue;
    restore(before);
    rows_.update(x_);
  }
  return holds();
}

}  // namespace rootbox::solver
