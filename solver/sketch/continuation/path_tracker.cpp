#include "sketch/continuation/path_tracker.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "sketch/model/rigid_motion.hpp"

namespace rootbox::solver {
namespace {

// With less damping, rounding errors in dependent rows would move the unknowns.
constexpr double kLeastDamping = 3e-8;
// A rejected step is tried again this many times shorter.
constexpr double kStepReduction = 3;

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

PathTracker::PathTracker(const ConstraintSystem& system, Indices rows, Indices unknowns, Point& x,
                         Budget& budget)
    : rows_(system, std::move(rows), std::move(unknowns)),
      x_(x),
      budget_(budget),
      length_scale_(system, rows_.involved(), x) {}

std::vector<double> PathTracker::values() const {
  std::vector<double> values(rows_.involved().size());
  std::ranges::transform(rows_.involved(), values.begin(), [&](Index i) { return x_[i]; });
  return values;
}

void PathTracker::restore(std::span<const double> values) {
  for (std::size_t k = 0; k < values.size(); ++k) x_[rows_.involved()[k]] = values[k];
}

// One step of a large block takes long, so the limits are polled before each such step.
bool PathTracker::may_step() {
  constexpr std::size_t kLargeBlock = 100;
  return !(rows_.rows().size() >= kLargeBlock && budget_.poll()) && budget_.spend();
}

bool PathTracker::holds() {
  length_scale_ = LengthScale(rows_.system(), rows_.involved(), x_);
  return rows_.update(x_) && rows_.error() <= tolerance();
}

std::vector<double> PathTracker::random_step() {
  std::vector<double> step(rows_.unknowns().size());
  for (double& value : step)
    value = 2 * static_cast<double>(random_()) / std::minstd_rand::max() - 1;
  return step;
}

void PathTracker::perturb(double fraction) {
  rows_.move(x_, fraction * length_scale_.size, random_step());
}

// Sets `step_` to the damped Gauss-Newton step, and returns its maximum norm.
double PathTracker::find_step(double damping) {
  rows_.factors().factor(std::max(kLeastDamping, damping * rows_.error() / length_scale_.size));
  least_pivot_ = rows_.factors().least_pivot();
  rows_.factors().solve(rows_.residuals(), step_);
  return largest_of(step_);
}

// The corrector: Newton's method on the homotopy at t. It gives up unless the steps contract fast,
// which is the sign that only one solution is near (Deuflhard, 2004).
bool PathTracker::correct(double t) {
  // A stricter contraction keeps the branch more safely, but forces shorter continuation steps.
  constexpr double kContraction = 0.3;
  constexpr int kMostSteps = 12;     // Ample for quadratic convergence.
  constexpr double kDamping = 0.05;  // Light, since the corrector starts near the path.
  // A point on the way only starts the next step, so it needs no more than this relative accuracy.
  constexpr double kPathAccuracy = 1e-3;
  double first = 0;
  double last = kInfinity;
  for (int count = 0; count < kMostSteps && rows_.update(x_, t); ++count) {
    if (rows_.error() <= length_scale_.noise()) return true;
    const double size = find_step(kDamping * dragged_scale_);
    if (!(size <= kContraction * last))
      return count > 1 && rows_.error() <= length_scale_.tolerance();
    rows_.move(x_, -1, step_);
    if (count == 0) first = size;
    if (t > 0 && size < kPathAccuracy * first) return rows_.update(x_, t);
    last = size;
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

// One predictor-corrector step to t. The predictor moves only the inputs, which run from `start` at
// t = 1 to `end` at t = 0. Returns whether the step is accepted.
bool PathTracker::predict_and_correct(double t, std::span<const double> start,
                                      std::span<const double> end) {
  const SparseLines<double> before = rows_.jacobian();
  for (std::size_t k = 0; k < end.size(); ++k) {
    const Index i = rows_.involved()[k];
    if (!place_in(rows_.unknowns(), i)) x_[i] = end[k] + t * (start[k] - end[k]);
  }
  return correct(t) && !may_have_changed_branch(before);
}

bool PathTracker::track(const Point& drawing, double perturbation) {
  // A path that needs more or shorter steps is near a singularity, where other methods do better.
  constexpr int kMostTrials = 600;
  constexpr double kShortestStep = 1e-6;
  // The path to a multiple root stalls just before its end. Below this t, Levenberg-Marquardt
  // iteration finishes it.
  constexpr double kEndgame = 1e-3;
  std::vector<double> end = values();
  const std::vector<double> start = moved_rigidly(rows_, drawing, x_);
  restore(start);
  if (perturbation > 0) perturb(perturbation);
  const bool can_start = rows_.update(x_);
  rows_.set_offsets();
  double t = 1;
  double step_length = 1;
  for (int trial = 0;
       can_start && t > 0 && step_length > kShortestStep && trial < kMostTrials && may_step();
       ++trial) {
    length_scale_ = LengthScale(rows_.system(), rows_.involved(), x_);
    const std::vector<double> before = values();
    const double next = std::max(0.0, t - step_length);
    if (predict_and_correct(next, start, end)) {
      t = next;
      step_length *= 2;
    } else {
      restore(before);
      rows_.update(x_, t);
      step_length = (t - next) / kStepReduction;
    }
  }
  for (const Index i : rows_.unknowns()) end[*place_in(rows_.involved(), i)] = x_[i];
  restore(end);
  return t == 0 ? rows_.error() <= tolerance() || levenberg_marquardt()
                : t < kEndgame && levenberg_marquardt();
}

bool PathTracker::levenberg_marquardt() {
  // Enough steps for the linear convergence to a multiple root.
  constexpr int kMostSteps = 120;
  // A step stalls if it leaves this much of the squared residual. A series of stalls suggests a
  // local minimum that is no solution.
  constexpr double kStallRatio = 0.995;
  constexpr int kMostStalls = 8;
  // Damping grows faster after a failure than it shrinks after a success, so few steps are wasted.
  constexpr double kDampingGrowth = 4;
  if (!rows_.update(x_)) return false;
  double damping = 0.5;
  for (int count = 0, stalls = 0; count < kMostSteps && stalls < kMostStalls &&
                                  rows_.error() > length_scale_.noise() && may_step();
       ++count) {
    const double merit = dot(rows_.residuals(), rows_.residuals());
    const std::vector<double> before = values();
    find_step(damping);
    rows_.move(x_, -1, step_);
    const double reached = rows_.update(x_) ? dot(rows_.residuals(), rows_.residuals()) : kInfinity;
    stalls = reached < kStallRatio * merit ? 0 : stalls + 1;
    damping *= reached < merit ? 0.5 : kDampingGrowth;
    if (reached < merit) continue;
    restore(before);
    rows_.update(x_);
  }
  return holds();
}

// Sets `pull` to the step that would reach the goal, and returns its squared length.
double PathTracker::find_pull(const Goal& goal, std::vector<double>& pull) const {
  pull.resize(rows_.unknowns().size());
  for (std::size_t j = 0; j < pull.size(); ++j) {
    const Index i = rows_.unknowns()[j];
    const bool is_pulled = goal.dragged.empty() ? !rows_.system().variables()[i].is_auxiliary
                                                : place_in(goal.dragged, i).has_value();
    pull[j] = is_pulled ? (goal.target[i] - x_[i]) / rows_.scale(j) : 0;
  }
  return dot(pull, pull);
}

void PathTracker::drag(const Goal& goal, EventDetector& detector) {
  constexpr double kLeastRelativeGain = 1e-6;  // Less is no visible progress.
  const double distance = distance_from(goal);
  const auto has_gained = [&] { return distance_from(goal) < (1 - kLeastRelativeGain) * distance; };
  minimize_weighted(goal, detector);
  if (detector.event() || has_gained()) return;
  // At a dead centre no motion helps to first order, so try again from a nearby solution.
  const std::vector<double> stuck = values();
  const bool has_moved = step_in_null_space(detector);
  if (has_moved) minimize_weighted(goal, detector);
  if (!has_moved || !has_gained()) restore(stuck);
}

bool PathTracker::is_stationary(const Goal& goal) {
  // A distance is flat at its minimum, so the minimum is located only to about the square root of
  // the rounding error. Both thresholds allow for that.
  constexpr double kLeastCosine = 1e-5;
  constexpr double kLeastFractionOfSize = 1e-7;
  std::vector<double> pull;
  const double distance = std::sqrt(find_pull(goal, pull));
  const double negligible = kLeastFractionOfSize * length_scale_.size + length_scale_.tolerance();
  if (distance <= negligible) return true;
  if (!rows_.update(x_)) return false;
  rows_.factors().factor(kLeastDamping);
  rows_.factors().project(pull);
  return std::sqrt(dot(pull, pull)) <= kLeastCosine * distance + negligible;
}

double PathTracker::distance_from(const Goal& goal) const {
  std::vector<double> pull;
  return dragged_scale_ * std::sqrt(find_pull(goal, pull));
}

// The first pass weights a dragged unknown a million times as much as the others, which then move
// as little as possible. That problem is ill-conditioned where a linkage is stretched out, so a
// pass with equal weights finishes.
void PathTracker::minimize_weighted(const Goal& goal, EventDetector& detector) {
  constexpr double kFirstPassScale = 1e-3;  // The weight is its inverse square.
  for (const double column_scale : {kFirstPassScale, 1.0}) {
    if (detector.event() || distance_from(goal) <= length_scale_.tolerance()) return;
    dragged_scale_ = column_scale;
    for (const Index i : goal.dragged) {
      if (const auto place = place_in(rows_.unknowns(), i))
        rows_.set_column_scale(*place, column_scale);
    }
    descend_projected(goal, &detector);
  }
}

// Takes a short step within the solution set, in a random direction. Returns false if it cannot.
bool PathTracker::step_in_null_space(EventDetector& detector) {
  constexpr double kStepFraction =
      0.01;  // Of the shortest length, so that no shape visibly changes.
  // If less of a random vector lies in the null space, the block is taken to be rigid.
  constexpr double kLeastMotion = 1e-3;
  std::vector<double> direction = random_step();
  if (!rows_.update(x_)) return false;
  rows_.factors().factor(kLeastDamping);
  rows_.factors().project(direction);
  const double motion = largest_of(direction);
  if (!(motion > kLeastMotion)) return false;
  rows_.move(x_, kStepFraction * rows_.system().unit() / motion, direction);
  return correct(0) && detector.check_step(x_) == EventDetector::Step::clear;
}

// Minimizes the distance from the goal by gradients projected on the Jacobian's null space, with
// the step length of Barzilai and Borwein. The corrector returns each step to the solution set.
void PathTracker::descend_projected(const Goal& goal, EventDetector* detector) {
  // The limits trade the accuracy of the minimum for time. A drag must answer quickly, but gets a
  // new allowance each time its squared distance falls to `kWorthGoingOn` of what it was.
  constexpr int kMostTrials = 200;
  constexpr int kMostDragTrials = 40;
  constexpr double kWorthGoingOn = 0.98;
  // A projected gradient this much shorter than the gradient counts as zero.
  constexpr double kLeastCosine = 1e-9;
  // Safeguards where the curvature is small or negative: a step grows at most fourfold, and up to a
  // limit.
  constexpr double kLeastDecrease = 0.25;
  constexpr double kLongestStep = 16;
  // An error e in a distance d changes its square by 2 d e, and two such squares are compared.
  constexpr double kNoiseFactor = 4;
  const int allowance = goal.dragged.empty() ? kMostTrials : kMostDragTrials;
  int most_trials = allowance;
  double last_progress = kInfinity;
  if (!rows_.update(x_)) return;
  const double least_gain =
      (LengthScale::kRelativeTolerance * length_scale_.size + length_scale_.noise()) /
      dragged_scale_;
  std::vector<double> direction;
  std::vector<double> previous;
  std::vector<double> pull;
  double step_length = 1;
  for (int trial = 0; trial < most_trials && may_step();) {
    const double distance = find_pull(goal, direction);
    if (std::sqrt(distance) <= least_gain) return;
    if (!goal.dragged.empty() && distance < kWorthGoingOn * last_progress) {
      last_progress = distance;
      most_trials = trial + allowance;
    }
    rows_.factors().factor(kLeastDamping);
    rows_.factors().project(direction);
    if (largest_of(direction) <= std::max(least_gain, kLeastCosine * std::sqrt(distance))) return;
    if (!previous.empty()) {
      const double decrease = 1 - dot(previous, direction) / dot(previous, previous);
      step_length = std::min(step_length / std::max(decrease, kLeastDecrease), kLongestStep);
    }
    const std::vector<double> before = values();
    const SparseLines<double> gradients = rows_.jacobian();
    for (;; step_length /= kStepReduction) {
      rows_.move(x_, step_length, direction);
      if (correct(0) && !may_have_changed_branch(gradients) &&
          find_pull(goal, pull) <= distance + kNoiseFactor * std::sqrt(distance) *
                                                  length_scale_.noise() / dragged_scale_ &&
          (detector == nullptr || detector->check_step(x_) == EventDetector::Step::clear))
        break;
      restore(before);
      if (detector != nullptr && detector->event()) return;
      if (++trial >= most_trials || step_length * largest_of(direction) < least_gain) return;
    }
    ++trial;
    std::swap(previous, direction);
  }
}

}  // namespace rootbox::solver
