#include "sketch/continuation/following.hpp"

#include <algorithm>
#include <utility>

#include "sketch/continuation/local_solution.hpp"

namespace rootbox::solver {
namespace {

// A drawing may be singular, as when a line that is to be horizontal is vertical, or a triangle is
// flat. A perturbation by this fraction of the shortest length then gives the path a direction.
constexpr double kSlightPerturbation = 1e-3;
// A path that ends after less of its way has not left the drawing.
constexpr double kLeastProgress = 1e-6;

constexpr double kFirstPart = 1e-3;  // Of an edit: enough to show in the residuals.

Block whole_block(const ConstraintSystem& system) {
  Block whole{system.unknowns_of(system.all_rows()), {}, {}, {}};
  for (const Index row : system.all_rows())
    (system.rows()[row].is_equation() ? whole.equations : whole.inequalities).push_back(row);
  return whole;
}

class Follower {
 public:
  Follower(const ConstraintSystem& system, const Point& start, Budget& budget)
      : system_(system), start_(start), budget_(budget), whole_(whole_block(system)) {}

  Following run() && {
    // More unknowns tend to form long arms, whose swing only very short steps can be proved for.
    constexpr std::size_t kMostFollowedWhole = 600;
    const bool is_edited =
        std::ranges::count(system_.variables(), Variable::Kind::edit, &Variable::kind) > 0;
    is_solved_ = holds_in_drawing(whole_.equations) &&
                 !worst_violation(system_, whole_.inequalities, start_);
    if (is_solved_ && !is_edited) return {canonicalized(system_, start_), true};
    if (is_solved_ && whole_.unknowns.size() <= kMostFollowedWhole) {
      follow_whole();
      if (!result_.is_proved && !result_.limit) follow_blocks();
    } else {
      follow_blocks();
      if (!result_.solution) follow_whole();
    }
    return std::move(result_);
  }

 private:
  bool holds_in_drawing(std::span<const Index> equations) {
    const double tolerance = budget_.options().tolerance.value_or(
        LengthScale(system_, whole_.unknowns, start_).tolerance());
    return std::ranges::all_of(equations, [&](Index row) {
      return std::abs(slack_of(system_, row, start_, scratch_)) <= tolerance;
    });
  }

  [[nodiscard]] Point with_edits_done() const {
    Point x = start_;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (system_.variables()[i].kind == Variable::Kind::edit) x[i] = 0;
    }
    return x;
  }

  // Whether a second try from a perturbed drawing may do better, and still keep the drawn branch.
  [[nodiscard]] bool is_worth_perturbing(const PathEnd& end, const BlockFollower& follower) const {
    if (end.cause == PathEnd::Cause::size) return !is_solved_ && follower.may_be_free();
    return end.cause == PathEnd::Cause::singular &&
           1 - end.t < (is_solved_ ? kFirstPart : kLeastProgress);
  }

  // Whether a solution lies near the drawing when the first small part of the edit is done. None
  // does if other constraints determine the edited one.
  bool can_start_edit() {
    Point x = start_;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (system_.variables()[i].kind == Variable::Kind::edit) x[i] *= 1 - kFirstPart;
    }
    PathTracker tracker(system_, whole_.equations, whole_.unknowns, x, budget_);
    tracker.perturb(kSlightPerturbation * system_.unit());
    return tracker.levenberg_marquardt(PathTracker::Patience::little);
  }

  void accept(Point x, bool is_proved) {
    result_ = {canonicalized(system_, std::move(x)), is_proved};
  }

  void follow_whole() {
    Point x = with_edits_done();
    BlockFollower follower(system_, whole_, start_, x, budget_);
    PathEnd end = follower.track(0);
    if (is_solved_) result_.limit = limit_at(end, follower, x);
    if (is_worth_perturbing(end, follower) && (!is_solved_ || can_start_edit())) {
      if (1 - end.t < kLeastProgress) result_.limit.reset();
      x = with_edits_done();
      end = follower.track(kSlightPerturbation * system_.unit());
      if (is_solved_ && 1 - end.t > kFirstPart) result_.limit = limit_at(end, follower, x);
    }
    if (end.cause == PathEnd::Cause::solution && follower.settle())
      return accept(std::move(x), follower.is_proved());
    if (result_.limit && end.cause != PathEnd::Cause::infinity) pass_limit(std::move(x), end.t);
  }

  // Often the solutions go on smoothly beyond a limit, with a line reversed or past a bifurcation.
  // A few long steps from the limit at t then find the one that a user expects.
  void pass_limit(Point x, double t) {
    constexpr int kSteps = 3;
    constexpr double kLeastWay = 0.05;  // A shorter path gives no trend.
    if (1 - t < kLeastWay) return;
    Point previous = start_;
    double ratio = t / kSteps / (1 - t);
    PathTracker tracker(system_, whole_.equations, whole_.unknowns, x, budget_);
    for (int step = 0; step < kSteps; ++step, ratio = 1) {
      for (std::size_t i = 0; i < x.size(); ++i) {
        const double change = x[i] - previous[i];
        previous[i] = x[i];
        x[i] += ratio * change;
      }
      if (step + 1 == kSteps) x = canonicalized(system_, std::move(x));
      if (!tracker.levenberg_marquardt(PathTracker::Patience::little)) return;
    }
    if (!worst_violation(system_, whole_.inequalities, x))
      result_.solution = settled(system_, x, start_, budget_);
  }

  // A path also grows singular as a size vanishes or a point runs away, and may stall just before.
  std::optional<PathLimit> limit_at(const PathEnd& end, BlockFollower& follower, const Point& x) {
    constexpr double kNearlyCollapsed = 1e-2;  // Of the unit, or of the drawn size if that is less.
    constexpr double kNearlyAway = 0.1;        // Of the horizon.
    using Cause = PathEnd::Cause;
    if (end.cause == Cause::solution || end.cause == Cause::effort) return std::nullopt;
    PathLimit limit{Cause::infinity, 1 - end.t < kLeastProgress ? 1 : end.t, {}};
    std::ranges::copy_if(whole_.unknowns, std::back_inserter(limit.culprits), [&](Index i) {
      return end.cause != Cause::size &&
             std::abs(x[i] - start_[i]) > kNearlyAway * system_.scale().horizon;
    });
    if (!limit.culprits.empty()) return limit;
    limit.cause = Cause::size;
    std::ranges::copy_if(whole_.inequalities, std::back_inserter(limit.culprits), [&](Index row) {
      const ConstraintSystem::Row& size = system_.rows()[row];
      if (size.condition.kind != RowFormula::Kind::size) return false;
      const auto size_at = [&](const Point& at) {
        return system_.evaluate(row, at, scratch_) + at[size.minimum_variable()];
      };
      return (end.cause == Cause::size && row == end.row) ||
             size_at(x) < kNearlyCollapsed * std::min(size_at(start_), system_.unit());
    });
    if (!limit.culprits.empty()) return limit;
    return PathLimit{Cause::singular, limit.t, follower.blocking_rows()};
  }

  [[nodiscard]] bool has_moved_inputs(const Block& block, const Point& x) const {
    const auto has_moved = [&](Index row) {
      return std::ranges::any_of(system_.rows()[row].variables, [&](Index i) {
        return x[i] != start_[i] && system_.variables()[i].kind != Variable::Kind::minimum_size;
      });
    };
    return std::ranges::any_of(block.equations, has_moved) ||
           std::ranges::any_of(block.inequalities, has_moved);
  }

  bool follow_block(const Block& block, Point& x) {
    if (!has_moved_inputs(block, x) &&
        PathTracker(system_, block.equations, {}, x, budget_).holds())
      return true;
    BlockFollower follower(system_, block, start_, x, budget_);
    PathEnd end = follower.track(0);
    if (is_worth_perturbing(end, follower)) {
      follower.restore_inputs();
      end = follower.track(kSlightPerturbation * system_.unit());
    }
    if (end.cause != PathEnd::Cause::solution) return false;
    // An inequality that stays violated is left to the whole system.
    if (block.is_underdetermined()) follower.settle();
    may_hide_freedom_ =
        may_hide_freedom_ || (!block.is_underdetermined() && follower.may_be_free());
    is_proved_ = is_proved_ && follower.is_proved();
    return true;
  }

  void follow_blocks() {
    Point x = with_edits_done();
    bool is_free = false;
    for (const Block& block : system_.blocks_of(joined(whole_.equations, whole_.inequalities),
                                                whole_.equations.size())) {
      if (!follow_block(block, x) ||
          (!block.surplus_equations.empty() &&
           !PathTracker(system_, block.surplus_equations, {}, x, budget_).holds()))
        return;
      is_free = is_free || block.is_underdetermined();
    }
    // A block cannot keep a size that depends on the freedom of another.
    for (const Index row : whole_.inequalities) {
      const ConstraintSystem::Row& size = system_.rows()[row];
      if (size.condition.kind != RowFormula::Kind::size) continue;
      const double least = start_[size.minimum_variable()];
      const double kept = kLeastSizeFraction * (system_.evaluate(row, start_, scratch_) + least);
      x[size.minimum_variable()] = is_free && kept > least ? kept : least;
    }
    if (may_hide_freedom_ || worst_violation(system_, whole_.inequalities, x)) {
      BlockFollower follower(system_, whole_, start_, x, budget_);
      if (!follower.settle()) return;
      is_proved_ = is_proved_ && follower.is_proved();
    }
    accept(std::move(x), is_proved_);
  }

  const ConstraintSystem& system_;
  const Point& start_;
  Budget& budget_;
  Block whole_;
  bool is_solved_ = false;  // The start is a solution but for its edits.
  // A square block that is singular may have freedom that the sparsity pattern does not show.
  bool may_hide_freedom_ = false;
  bool is_proved_ = true;  // Of the blocks so far.
  Following result_;
  ConstraintSystem::Scratch<double> scratch_;
};

}  // namespace

Following follow(const ConstraintSystem& system, const Point& start, Budget& budget) {
  return Follower(system, start, budget).run();
}

Point settled(const ConstraintSystem& system, const Point& solution, const Point& drawing,
              Budget& budget) {
  const Block whole = whole_block(system);
  Point x = solution;
  return BlockFollower(system, whole, drawing, x, budget).settle()
             ? canonicalized(system, std::move(x))
             : solution;
}

}  // namespace rootbox::solver
