// The members of PathTracker that follow a homotopy path, by predictor-corrector steps.
#include <algorithm>
#include <utility>

#include "sketch/continuation/path_tracker.hpp"
#include "sketch/model/rigid_motion.hpp"

namespace rootbox::solver {
namespace {

bool moves_on_a_path(const Variable& variable) {
  return variable.is_unknown() || variable.kind == Variable::Kind::edit;
}

}  // namespace

std::vector<double> PathTracker::start_at(const Point& drawing) {
  std::vector<double> end = values();
  const std::vector<double> start = moved_rigidly(rows_, moving_, drawing, x_);
  for (std::size_t k = 0; k < moving_.size(); ++k) {
    if (moves_on_a_path(rows_.system().variables()[moving_[k]])) x_[moving_[k]] = start[k];
  }
  return end;
}

void PathTracker::set_inputs(std::span<const double> end) {
  for (std::size_t k = 0; k < moving_.size(); ++k) {
    const Index i = moving_[k];
    if (moves_on_a_path(rows_.system().variables()[i]) && !place_in(rows_.unknowns(), i))
      x_[i] = end[k];
  }
}

void PathTracker::move_inputs(double t) {
  step_.resize(moving_.size());
  for (std::size_t k = 0; k < moving_.size(); ++k)
    step_[k] = path_.end[k] + t * (path_.start[k] - path_.end[k]);
  set_inputs(step_);
}

// One step to t, with a secant predictor. Returns whether the step is accepted.
bool PathTracker::step_to(double t, std::span<const double> before) {
  SparseLines<double> gradients;
  if (!prover_) gradients = rows_.jacobian();
  for (std::size_t k = 0; k < path_.previous.size(); ++k) {
    if (rows_.system().variables()[moving_[k]].is_unknown())
      x_[moving_[k]] +=
          (before[k] - path_.previous[k]) * (path_.t - t) / (path_.previous_t - path_.t);
  }
  move_inputs(t);
  // A step may overshoot a minimum size, but only by so much that it does not pass for a collapse.
  constexpr double kLeastFraction = 0.5;
  return correct(t) && !size_below(kLeastFraction) && keeps_branch(before, gradients);
}

// The step that the sizes allow, if they go on shrinking as in the last one. Each may fall to a
// fraction of its value, and to just below its minimum.
double PathTracker::longest_step(std::span<const double> now) {
  constexpr double kFractionOfSize = 0.15;
  constexpr double kFractionOfMinimum = 0.8;
  double longest = kInfinity;
  for (std::size_t r = 0; r < sizes_.size() && !path_.previous.empty(); ++r) {
    const ConstraintSystem::Row& row = rows_.system().rows()[sizes_[r]];
    const double minimum = x_[row.minimum_variable()];
    const double size = rows_.system().evaluate(sizes_[r], x_, scratch_) + minimum;
    double loss = 0;
    for (std::size_t j = 0; j + 1 < row.variables.size(); ++j) {
      const Index k = *place_in(moving_, row.variables[j]);
      loss += scratch_.gradient[j] * (path_.previous[k] - now[k]);
    }
    const double room = size - std::max(kFractionOfSize * size, kFractionOfMinimum * minimum);
    if (loss > 0 && size >= minimum && std::ranges::count(rows_.rows(), sizes_[r]) == 0)
      longest = std::min(longest, room / loss * (path_.previous_t - path_.t));
  }
  return longest;
}

PathEnd PathTracker::track(std::span<const double> end) {
  path_ = {.start = values(), .end = {end.begin(), end.end()}, .previous = {}};
  if (!rows_.update(x_)) return {PathEnd::Cause::singular, 1};
  rows_.set_offsets();
  return resume();
}

bool PathTracker::has_stalled() const {
  // Of the way from the nearer end of the path. This is the accuracy of a limit.
  constexpr double kShortestStep = 1e-5;
  // A path that has got no further after this many trials only crawls along a singularity.
  constexpr int kTrialsToGetGoing = 60;
  constexpr double kLeastWay = 1e-3;
  return path_.step < kShortestStep * std::min(path_.t, std::max(1 - path_.t, kShortestStep)) ||
         (path_.trials >= kTrialsToGetGoing && 1 - path_.t < kLeastWay);
}

PathEnd PathTracker::resume() {
  // A path that needs more steps winds so much that other methods do better.
  constexpr int kMostTrials = 1000;
  // A path to a multiple root takes ever shorter steps. From this t on, it may end as soon as the
  // rows hold within the tolerance.
  constexpr double kEndgame = 1e-6;
  constexpr double kReduction = 2.5;  // Of a rejected step.
  int failures = 0;                   // In a row.
  while (path_.t > 0) {
    // Equal sizes fall below their minimums together, and each is reported before the next step.
    if (const std::optional<Index> row = size_below(1))
      return {PathEnd::Cause::size, path_.t, *row};
    if (has_stalled()) return {PathEnd::Cause::singular, path_.t};
    if (++path_.trials > kMostTrials || !may_step()) return {PathEnd::Cause::effort, path_.t};
    if (prover_ && prover_->is_exhausted()) prover_.reset();
    length_scale_ = LengthScale(rows_.system(), rows_.involved(), x_);
    std::vector<double> before = values();
    const double next = std::max(0.0, path_.t - std::min(path_.step, longest_step(before)));
    if (!(next < path_.t)) return {PathEnd::Cause::singular, path_.t};
    if (!step_to(next, before)) {
      restore(before);
      if (!prover_) rows_.update(x_, path_.t);
      // Many failures in a row are most often final, so the step shrinks ever faster.
      path_.step = (path_.t - next) / std::ldexp(kReduction, std::max(0, ++failures - 2));
      continue;
    }
    // A step doubles only after two successes in a row.
    path_.step = (std::exchange(failures, 0) > 0 ? 1 : 2) * (path_.t - next);
    path_.previous = std::move(before);
    path_.previous_t = std::exchange(path_.t, next);
    if (!is_within_horizon()) return {PathEnd::Cause::infinity, next};
    if (next == 0) break;
    if (next > kEndgame) continue;
    move_inputs(0);
    if (holds()) return {};
    move_inputs(next);
  }
  const bool is_solved = rows_.error() <= tolerance() || levenberg_marquardt();
  return {is_solved ? PathEnd::Cause::solution : PathEnd::Cause::singular, 0};
}

// A little further along, the residuals have a part that no step can remove. It lies in the left
// null space of the Jacobian, whose support is the rows sought.
Indices PathTracker::blocking_rows() {
  constexpr double kFurther = 1e-3;
  constexpr double kDamping = 3e-3;  // About the least singular value where a path ends at a fold.
  constexpr double kLeastShare = 1e-2;
  const double t = path_.t - kFurther;
  move_inputs(t);
  const bool is_smooth = rows_.update(x_, t);
  move_inputs(path_.t);
  if (!is_smooth) return {};
  rows_.factors().factor(kDamping);
  std::vector<double> left = rows_.residuals();
  // A second pass leaves less of the other directions.
  for (int pass = 0; pass < 2; ++pass) {
    rows_.factors().solve(left, step_);
    for (std::size_t i = 0; i < left.size(); ++i) {
      for (const auto& [j, slope] : rows_.jacobian()[i]) left[i] -= slope * step_[j];
    }
  }
  Indices blocking;
  const double least = kLeastShare * largest_of(left);
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (std::abs(left[i]) > least) blocking.push_back(rows_.rows()[i]);
  }
  return blocking;
}

}  // namespace rootbox::solver
