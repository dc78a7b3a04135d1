#include "sketch/continuation/block_follower.hpp"

#include <algorithm>
#include <utility>

#include "sketch/continuation/local_solution.hpp"

namespace rootbox::solver {
namespace {

bool is_size(const ConstraintSystem::Row& row) {
  return row.condition.kind == RowFormula::Kind::size;
}

}  // namespace

BlockFollower::BlockFollower(const ConstraintSystem& system, const Block& block,
                             const Point& drawing, Point& x, Budget& budget)
    : system_(system), block_(block), drawing_(drawing), x_(x), budget_(budget) {
  for (const Index row : block.inequalities) {
    if (is_size(system.rows()[row]) && system.evaluate(row, drawing, scratch_) > collapse_size(row))
      sizes_.push_back(row);
  }
}

// A path stops at twice the least size, so that its last point is still a solution.
double BlockFollower::collapse_size(Index row) const {
  return 2 * drawing_[system_.rows()[row].minimum_variable()];
}

void BlockFollower::raise_minimums() {
  for (const Index row : sizes_) {
    const double drawn = system_.evaluate(row, drawing_, scratch_) + collapse_size(row) / 2;
    minimum_of(row) = std::max(collapse_size(row), kLeastSizeFraction * drawn);
  }
  has_minimums_ = true;
}

// Returns false if none can be lowered.
bool BlockFollower::lower_minimums(const Indices& rows) {
  bool has_lowered = false;
  for (const Index row : rows) {
    if (minimum_of(row) <= collapse_size(row)) continue;
    minimum_of(row) = std::max(collapse_size(row), kLeastSizeFraction * minimum_of(row));
    has_lowered = true;
  }
  return has_lowered;
}

PathTracker& BlockFollower::new_tracker() {
  tracker_.emplace(system_, joined(block_.equations, active_), block_.unknowns, x_, budget_,
                   sizes_);
  if (is_proved_) tracker_->require_proofs();
  return *tracker_;
}

PathEnd BlockFollower::noted(PathEnd end) {
  is_proved_ = tracker_->is_proved();
  if (active_.empty()) is_singular_ = tracker_->seems_singular();
  return end;
}

// Whether the equations and these inequalities determine the row's value near x: its gradient has
// no component in their null space.
bool BlockFollower::is_determined(Index row, const Indices& active) {
  constexpr double kDamping = 1e-8;  // Only enough to cope with dependent equations.
  // Of a unit gradient. A smaller one comes from a double root, or would take a huge motion.
  constexpr double kLeastComponent = 1e-4;
  if (!may_be_free()) return true;
  Linearization equations(system_, joined(block_.equations, active), block_.unknowns);
  Linearization size(system_, {row}, block_.unknowns);
  if (!equations.update(x_) || !size.update(x_)) return false;
  std::vector<double> gradient(block_.unknowns.size());
  for (const Entry<double>& entry : size.jacobian()[0]) gradient[entry.index] = entry.value;
  equations.factors().factor(kDamping);
  equations.factors().project(gradient);
  return largest_of(gradient) < kLeastComponent;
}

// A size that reaches its minimum is held there if the freedom allows. If the held sizes then block
// the path, they are all let go, with lower minimums.
PathEnd BlockFollower::track(double perturbation) {
  active_.clear();
  raise_minimums();
  end_ = new_tracker().start_at(drawing_);
  if (perturbation > 0) tracker_->perturb(perturbation);
  double remaining = 1;  // The t at which the present tracker started.
  for (PathEnd end = noted(tracker_->track(end_));;) {
    const bool is_at_size = end.cause == PathEnd::Cause::size;
    if (is_at_size && is_determined(end.row, {})) {
      if (minimum_of(end.row) <= collapse_size(end.row))
        return {end.cause, remaining * end.t, end.row};
      minimum_of(end.row) = collapse_size(end.row);
      end = noted(tracker_->resume());
      continue;
    }
    if (is_at_size && (active_.empty() || !is_determined(end.row, active_))) {
      active_.push_back(end.row);
    } else if (is_at_size && end.t == 1 && lower_minimums({end.row})) {
      // It has only shrunk with the size that was just held, as an arc's chord does with its
      // radius.
      end = noted(tracker_->resume());
      continue;
    } else if ((is_at_size || end.cause == PathEnd::Cause::singular) &&
               lower_minimums(is_at_size ? joined(active_, std::array{end.row}) : active_)) {
      active_.clear();
    } else {
      return {end.cause, remaining * end.t, end.row};
    }
    remaining *= end.t;
    end = noted(new_tracker().track(end_));
  }
}

// Moves x to where the inequality is at its bound. Changes nothing if that fails.
bool BlockFollower::activate(Index row) {
  const Point before = x_;
  const bool was_proved = is_proved_;
  active_.push_back(row);
  new_tracker();
  PathEnd end = noted(tracker_->track(tracker_->values()));
  // Other sizes may shrink on the way. Their turn comes later.
  std::vector<std::pair<Index, double>> minimums;
  while (end.cause == PathEnd::Cause::size && minimum_of(end.row) > collapse_size(end.row)) {
    minimums.emplace_back(end.row, std::exchange(minimum_of(end.row), collapse_size(end.row)));
    end = noted(tracker_->resume());
  }
  for (const auto& [size, minimum] : minimums) minimum_of(size) = minimum;
  if (end.cause == PathEnd::Cause::solution) return true;
  active_.pop_back();
  x_ = before;
  is_proved_ = was_proved;
  return false;
}

// Activates violated inequalities until none is left. A raised minimum size is given up if need be.
bool BlockFollower::enforce_inequalities() {
  for (std::size_t count = 0; count <= 2 * block_.inequalities.size(); ++count) {
    const std::optional<Index> row = worst_violation(system_, block_.inequalities, x_);
    if (!row) return true;
    if (!is_determined(*row, active_) && activate(*row)) continue;
    if (is_size(system_.rows()[*row]) && minimum_of(*row) > collapse_size(*row) / 2) {
      minimum_of(*row) = collapse_size(*row) / 2;
      continue;
    }
    // The inequalities that are already active may conflict with the new one.
    if (std::exchange(active_, {}).empty() || is_determined(*row, {}) || !activate(*row))
      return false;
  }
  return false;
}

// Drops from the active set each inequality that holds without being enforced.
void BlockFollower::release_inequalities() {
  for (std::size_t k = active_.size(); k-- > 0;) {
    const Point before = x_;
    const Index row = active_[k];
    active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(k));
    new_tracker().minimize_distance({drawing_});
    if (!worst_violation(system_, block_.inequalities, x_)) continue;
    active_.push_back(row);
    x_ = before;
  }
}

bool BlockFollower::settle() {
  if (!has_minimums_) raise_minimums();
  if (!enforce_inequalities()) return false;
  for (std::size_t count = 0; may_be_free() && count <= block_.inequalities.size(); ++count) {
    const Point before = x_;
    new_tracker().minimize_distance({drawing_});
    if (!worst_violation(system_, block_.inequalities, x_)) {
      release_inequalities();
      break;
    }
    if (enforce_inequalities()) continue;
    x_ = before;
    break;
  }
  return true;
}

}  // namespace rootbox::solver
