#include "sketch/continuation/path_tracker.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "sketch/model/rigid_motion.hpp"

namespace rootbox::solver {
namespace {

// With less, the rounding of dependent rows would move the unknowns.
constexpr double kLeastDamping = 3e-8;

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

PathTracker::PathTracker(const ConstraintSystem& constraints, Indices rows, Indices unknowns,
                         Point& x, Budget& budget)
    : rows_(constraints, std::move(rows), std::move(unknowns)),
      x_(x),
      budget_(budget),
      extent_(constraints, rows_.involved(), x) {}

std::vector<double> PathTracker::values() const {
  std::vector<double> values(rows_.involved().size());
  std::ranges::transform(rows_.involved(), values.begin(), [&](Index i) { return x_[i]; });
  return values;
}

void PathTracker::restore(std::span<const double> values) {
  for (std::size_t k = 0; k < values.size(); ++k) x_[rows_.involved()[k]] = values[k];
}

// One step of a large block takes long, so the limits are polled before each.
bool PathTracker::may_step() {
  constexpr std::size_t kLargeBlock = 100;
  return !(rows_.rows().size() >= kLargeBlock && budget_.poll()) && budget_.spend();
}

bool PathTracker::holds() {
  extent_ = Extent(rows_.constraints(), rows_.involved(), x_);
  return rows_.update(x_) && rows_.error() <= tolerance();
}

std::vector<double> PathTracker::random_step() {
  std::vector<double> step(rows_.unknowns().size());
  for (double& value : step)
    value = 2 * static_cast<double>(random_()) / std::minstd_rand::max() - 1;
  return step;
}

void PathTracker::shake(double share) { rows_.move(x_, share * extent_.size, random_step()); }

// Returns the step's size.
double PathTracker::find_step(double damping) {
  rows_.factors().factor(std::max(kLeastDamping, damping * rows_.error() / extent_.size));
  least_pivot_ = rows_.factors().least_pivot();
  rows_.factors().solve(rows_.residuals(), step_);
  return largest_of(step_);
}

// Newton's method on the rows less this share of their offsets. It gives up unless the steps shrink
// fast, which is the sign that only one solution is near (Deuflhard, 2004).
bool PathTracker::correct(double share) {
  constexpr int kMostSteps = 12;
  constexpr double kContraction = 0.3;
  constexpr double kDamping = 0.05;
  double first = 0;
  double last = kInfinity;
  for (int count = 0; count < kMostSteps && rows_.update(x_, share); ++count) {
    if (rows_.error() <= extent_.noise()) return true;
    const double size = find_step(kDamping * ease_);
    if (!(size <= kContraction * last)) return count > 1 && rows_.error() <= extent_.tolerance();
    rows_.move(x_, -1, step_);
    if (count == 0) first = size;
    if (share > 0 && size < 1e-3 * first) return rows_.update(x_, share);
    last = size;
  }
  return rows_.error() <= extent_.tolerance();
}

// Whether some row's gradient has turned so far that a step may have passed to another branch.
bool PathTracker::has_turned(const SparseLines<double>& before) const {
  constexpr double kLeastCosine = 0.7;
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
    if (product < kLeastCosine * std::sqrt(old_square * new_square) - 1e-12) return true;
  }
  return false;
}

// Moves the inputs to where `share` of their way is left, and the unknowns after them.
bool PathTracker::advance(double share, std::span<const double> start,
                          std::span<const double> end) {
  const SparseLines<double> before = rows_.jacobian();
  for (std::size_t k = 0; k < end.size(); ++k) {
    const Index i = rows_.involved()[k];
    if (!place_in(rows_.unknowns(), i)) x_[i] = end[k] + share * (start[k] - end[k]);
  }
  return correct(share) && !has_turned(before);
}

bool PathTracker::follow(const Point& drawing, double shake) {
  constexpr int kMostTrials = 600;
  constexpr double kLeastStride = 1e-6;
  std::vector<double> end = values();
  const std::vector<double> start = moved_rigidly(rows_, drawing, x_);
  restore(start);
  if (shake > 0) this->shake(shake);
  const bool can_start = rows_.update(x_);
  rows_.set_offsets();
  double share = 1;
  double stride = 1;
  for (int trial = 0;
       can_start && share > 0 && stride > kLeastStride && trial < kMostTrials && may_step();
       ++trial) {
    extent_ = Extent(rows_.constraints(), rows_.involved(), x_);
    const std::vector<double> before = values();
    const double next = std::max(0.0, share - stride);
    if (advance(next, start, end)) {
      share = next;
      stride *= 2;
    } else {
      restore(before);
      rows_.update(x_, share);
      stride = (share - next) / 3;
    }
  }
  for (const Index i : rows_.unknowns()) end[*place_in(rows_.involved(), i)] = x_[i];
  restore(end);
  // The path to a multiple root stalls just before it.
  return share == 0 ? rows_.error() <= tolerance() || descend() : share < 1e-3 && descend();
}

bool PathTracker::descend() {
  constexpr int kMostSteps = 120;
  constexpr int kMostStalls = 8;
  if (!rows_.update(x_)) return false;
  double damping = 0.5;
  for (int count = 0, stalls = 0;
       count < kMostSteps && stalls < kMostStalls && rows_.error() > extent_.noise() && may_step();
       ++count) {
    const double merit = dot(rows_.residuals(), rows_.residuals());
    const std::vector<double> before = values();
    find_step(damping);
    rows_.move(x_, -1, step_);
    const double reached = rows_.update(x_) ? dot(rows_.residuals(), rows_.residuals()) : kInfinity;
    stalls = reached < 0.995 * merit ? 0 : stalls + 1;
    damping *= reached < merit ? 0.5 : 4;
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
    const bool is_pulled = goal.dragged.empty() ? !rows_.constraints().variables()[i].is_auxiliary
                                                : place_in(goal.dragged, i).has_value();
    pull[j] = is_pulled ? (goal.target[i] - x_[i]) / rows_.scale(j) : 0;
  }
  return dot(pull, pull);
}

void PathTracker::drag(const Goal& goal, Barriers& barriers) {
  const double distance = distance_from(goal);
  const auto has_gained = [&] { return distance_from(goal) < (1 - 1e-6) * distance; };
  tow(goal, barriers);
  if (barriers.contact() || has_gained()) return;
  // At a dead centre no motion helps to the first order, and one must be given.
  const std::vector<double> stuck = values();
  const bool has_moved = nudge(barriers);
  if (has_moved) tow(goal, barriers);
  if (!has_moved || !has_gained()) restore(stuck);
}

bool PathTracker::is_stationary(const Goal& goal) {
  // A distance is flat at its minimum, so a slide finds that only to about the root of the
  // rounding.
  constexpr double kLeastCosine = 1e-5;
  constexpr double kLeastShareOfSize = 1e-7;
  std::vector<double> pull;
  const double distance = std::sqrt(find_pull(goal, pull));
  const double negligible = kLeastShareOfSize * extent_.size + extent_.tolerance();
  if (distance <= negligible) return true;
  if (!rows_.update(x_)) return false;
  rows_.factors().factor(kLeastDamping);
  rows_.factors().project(pull);
  return std::sqrt(dot(pull, pull)) <= kLeastCosine * distance + negligible;
}

double PathTracker::distance_from(const Goal& goal) const {
  std::vector<double> pull;
  return ease_ * std::sqrt(find_pull(goal, pull));
}

// A dragged unknown first weighs as much as a million others, which then yield as little as they
// can. That is ill conditioned where a linkage is stretched out, so an even slide finishes.
void PathTracker::tow(const Goal& goal, Barriers& barriers) {
  for (const double ease : {1e-3, 1.0}) {
    if (barriers.contact() || distance_from(goal) <= extent_.tolerance()) return;
    ease_ = ease;
    for (const Index i : goal.dragged) {
      if (const auto place = place_in(rows_.unknowns(), i)) rows_.set_ease(*place, ease);
    }
    slide(goal, &barriers);
  }
}

// Moves a little way along the solutions, in any direction. False if it cannot.
bool PathTracker::nudge(Barriers& barriers) {
  constexpr double kShare = 0.01;
  std::vector<double> direction = random_step();
  if (!rows_.update(x_)) return false;
  rows_.factors().factor(kLeastDamping);
  rows_.factors().project(direction);
  const double motion = largest_of(direction);
  if (!(motion > 1e-3)) return false;
  rows_.move(x_, kShare * rows_.constraints().unit() / motion, direction);
  return correct(0) && barriers.diagnose(x_) == Barriers::Step::clear;
}

// Projected gradients, with the stride of Barzilai and Borwein.
void PathTracker::slide(const Goal& goal, Barriers* barriers) {
  // A long drag goes on for as long as it gains.
  constexpr double kWorthGoingOn = 0.98;
  const int patience = goal.dragged.empty() ? 200 : 40;
  int most_trials = patience;
  double mark = kInfinity;
  if (!rows_.update(x_)) return;
  const double least_gain = (1e-11 * extent_.size + extent_.noise()) / ease_;
  std::vector<double> direction;
  std::vector<double> previous;
  std::vector<double> pull;
  double stride = 1;
  for (int trial = 0; trial < most_trials && may_step();) {
    const double distance = find_pull(goal, direction);
    if (std::sqrt(distance) <= least_gain) return;
    if (!goal.dragged.empty() && distance < kWorthGoingOn * mark) {
      mark = distance;
      most_trials = trial + patience;
    }
    rows_.factors().factor(kLeastDamping);
    rows_.factors().project(direction);
    if (largest_of(direction) <= std::max(least_gain, 1e-9 * std::sqrt(distance))) return;
    if (!previous.empty()) {
      const double fall = 1 - dot(previous, direction) / dot(previous, previous);
      stride = std::min(stride / std::max(fall, 0.25), 16.0);
    }
    const std::vector<double> before = values();
    const SparseLines<double> gradients = rows_.jacobian();
    for (;; stride /= 3) {
      rows_.move(x_, stride, direction);
      if (correct(0) && !has_turned(gradients) &&
          find_pull(goal, pull) <= distance + 4 * std::sqrt(distance) * extent_.noise() / ease_ &&
          (barriers == nullptr || barriers->diagnose(x_) == Barriers::Step::clear))
        break;
      restore(before);
      if (barriers != nullptr && barriers->contact()) return;
      if (++trial >= most_trials || stride * largest_of(direction) < least_gain) return;
    }
    ++trial;
    std::swap(previous, direction);
  }
}

}  // namespace rootbox::solver
