// The members of PathTracker that move a solution within the solution set, towards a goal.
#include <algorithm>

#include "sketch/continuation/path_tracker.hpp"

namespace rootbox::solver {

// A descent takes many short steps, so it is first proved as a whole.
void PathTracker::minimize_distance(const Goal& goal) {
  const std::vector<double> before = values();
  proves_each_step_ = false;
  descend_projected(goal, nullptr);
  proves_each_step_ = true;
  if (!prover_ || values() == before || prover_->prove(before, values())) return;
  restore(before);
  if (!prover_->is_exhausted()) descend_projected(goal, nullptr);
}

// The largest change of an unknown since the variables had these values, as a length.
double PathTracker::motion_from(std::span<const double> before) const {
  double largest = 0;
  for (std::size_t k = 0; k < moving_.size(); ++k)
    largest = std::max(largest, std::abs(x_[moving_[k]] - before[k]) *
                                    rows_.system().variables()[moving_[k]].speed);
  return largest;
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
  const std::vector<double> before = values();
  const SparseLines<double> gradients = rows_.jacobian();
  rows_.move(x_, kStepFraction * rows_.system().unit() / motion, direction);
  return correct(0) && keeps_branch(before, gradients) &&
         detector.check_step(x_) == EventDetector::Step::clear;
}

// One step of a descent, from where the Jacobian is `gradients`. Unless it is accepted, x stays.
PathTracker::Step PathTracker::try_step(const Goal& goal, std::span<const double> direction,
                                        double step_length, const SparseLines<double>& gradients,
                                        EventDetector* detector) {
  // An error e in a distance d changes its square by 2 d e, and two such squares are compared.
  constexpr double kNoiseFactor = 4;
  // If the corrector leaves less of a step, the motion is only infinitesimal, as at a double root.
  constexpr double kLeastYield = 0.02;
  std::vector<double> pull;
  const double distance = find_pull(goal, pull);
  const double noise = kNoiseFactor * std::sqrt(distance) * length_scale_.noise() / dragged_scale_;
  const std::vector<double> before = values();
  rows_.move(x_, step_length, direction);
  const bool is_corrected = correct(0);
  const bool is_futile = is_corrected && detector == nullptr &&
                         motion_from(before) < kLeastYield * step_length * largest_of(direction);
  if (is_corrected && !is_futile && find_pull(goal, pull) <= distance + noise &&
      keeps_branch(before, gradients) &&
      (detector == nullptr || detector->check_step(x_) == EventDetector::Step::clear))
    return Step::accepted;
  restore(before);
  return is_futile || (detector != nullptr && detector->event()) ? Step::futile : Step::too_long;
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
  const int allowance = goal.dragged.empty() ? kMostTrials : kMostDragTrials;
  int most_trials = allowance;
  double last_progress = kInfinity;
  if (!rows_.update(x_)) return;
  const double least_gain =
      (LengthScale::kRelativeTolerance * length_scale_.size + length_scale_.noise()) /
      dragged_scale_;
  std::vector<double> direction;
  std::vector<double> previous;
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
    const SparseLines<double> gradients = rows_.jacobian();
    for (;; step_length /= kStepReduction) {
      const Step step = try_step(goal, direction, step_length, gradients, detector);
      if (step == Step::accepted) break;
      if (step == Step::futile) return;
      if (++trial >= most_trials || step_length * largest_of(direction) < least_gain) return;
    }
    ++trial;
    if (detector == nullptr && size_below(1)) return;
    std::swap(previous, direction);
  }
}

}  // namespace rootbox::solver
