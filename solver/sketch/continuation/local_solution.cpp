#include "sketch/continuation/local_solution.hpp"

#include <algorithm>
#include <utility>

namespace rootbox::solver {
namespace {

// From the one that best keeps the branch to the one that best finds any solution.
enum class Tactic : std::uint8_t {
  follow_blocks,
  follow_whole,
  descend_blocks,
  descend_whole,
  change_sides
};

constexpr std::array kTactics{Tactic::follow_blocks, Tactic::follow_whole, Tactic::descend_blocks,
                              Tactic::descend_whole, Tactic::change_sides};
constexpr std::array kShakes{0.0, 0.01, 0.1, 0.3, 0.5, 1.0, 1.0, 2.0};

// Gives each side that may change the value that suits x better. False if all had it.
bool choose_sides(const ConstraintSystem& constraints, const Indices& rows, Point& x) {
  ConstraintSystem::Scratch<double> scratch;
  bool has_changed = false;
  for (const Index row : rows) {
    for (const Index i : constraints.rows()[row].variables) {
      if (constraints.variables()[i].kind != Variable::Kind::side) continue;
      const double before = std::abs(constraints.evaluate(row, x, scratch));
      x[i] = -x[i];
      const bool is_better = std::abs(constraints.evaluate(row, x, scratch)) < before;
      x[i] = is_better ? x[i] : -x[i];
      has_changed = has_changed || is_better;
    }
  }
  return has_changed;
}

class Assembler {
 public:
  Assembler(const ConstraintSystem& constraints, std::span<const Index> rows, Point start,
            const Goal* goal, Budget& budget)
      : constraints_(constraints), goal_(goal), budget_(budget), start_(std::move(start)) {
    for (const Index row : rows)
      (constraints.rows()[row].is_equation() ? equations_ : inequalities_).push_back(row);
    may_change_sides_ =
        std::ranges::count(constraints.variables(), Variable::Kind::side, &Variable::kind) > 0;
  }

  LocalSolution run() && {
    std::optional<Point> x = attempt();
    // Each inequality is tried at most twice, as a raised floor and as itself.
    for (std::size_t count = 0; x && count <= 2 * inequalities_.size(); ++count) {
      if (goal_ != nullptr && raise_a_floor(*x)) continue;
      const std::optional<Index> broken = worst_violation(constraints_, inequalities_, *x);
      if (!broken) return {released(std::move(*x)), {}, has_jumped_};
      if (culprits_.empty()) culprits_ = {*broken};
      x = attempt_with(*broken);
    }
    return {std::nullopt, std::move(culprits_)};
  }

 private:
  std::optional<Point> attempt_with(Index row) {
    held_.push_back(row);
    std::optional<Point> x = attempt();
    if (x || held_.size() == 1) return x;
    // Those held so far may stand in its way.
    const Indices before = std::exchange(held_, {row});
    x = attempt();
    if (!x) held_ = before;
    return x;
  }

  // Holds one more size that has shrunk, unless the equations dictate it.
  bool raise_a_floor(Point& x) {
    for (const Index row : inequalities_) {
      const ConstraintSystem::Row& size = constraints_.rows()[row];
      if (size.claim.kind != RowFormula::Kind::size ||
          std::ranges::none_of(size.variables, [&](Index i) { return is_free_[i]; }))
        continue;
      const double least = constraints_.variables()[size.floor()].drawn;
      const auto size_at = [&](const Point& at) {
        return constraints_.evaluate(row, at, scratch_) + at[size.floor()];
      };
      const double floor = kLeastShareOfASize * size_at(start_);
      if (!(floor > least) || size_at(x) >= floor || std::ranges::count(tried_, row) > 0) continue;
      tried_.push_back(row);
      if (is_dictated(row, x)) continue;
      // A size is not worth a flip.
      const bool may_change_sides = std::exchange(may_change_sides_, false);
      start_[size.floor()] = floor;
      held_.push_back(row);
      const std::vector<bool> is_free = is_free_;
      std::optional<Point> other = attempt();
      may_change_sides_ = may_change_sides;
      if (other) {
        x = std::move(*other);
        return true;
      }
      is_free_ = is_free;
      start_[size.floor()] = least;
      held_.pop_back();
    }
    return false;
  }

  // Whether the row's gradient depends on those of the equations, at a solution.
  bool is_dictated(Index row, const Point& x) {
    if (!(margin_of(constraints_, row, x, scratch_) > 0)) return false;
    const Indices unknowns = constraints_.unknowns_of(joined(equations_, std::array{row}));
    Linearization equations(constraints_, equations_, unknowns);
    Linearization size(constraints_, {row}, unknowns);
    if (!equations.update(x) || !size.update(x)) return false;
    std::vector<double> gradient(unknowns.size());
    for (const Entry<double>& entry : size.jacobian()[0]) gradient[entry.index] = entry.value;
    equations.factors().factor(1e-8);
    equations.factors().project(gradient);
    return largest_of(gradient) < 1e-6;
  }

  // Lets go of each inequality that would hold by itself.
  Point released(Point x) {
    for (std::size_t k = held_.size(); goal_ != nullptr && held_.size() > 1 && k-- > 0;) {
      const Indices before = held_;
      held_.erase(held_.begin() + static_cast<std::ptrdiff_t>(k));
      if (std::optional<Point> other = attempt();
          other && !worst_violation(constraints_, inequalities_, *other)) {
        x = std::move(*other);
      } else {
        held_ = before;
      }
    }
    return tidied(constraints_, std::move(x));
  }

  // A path may end in a collapse that another tactic avoids.
  std::optional<Point> attempt() {
    const Indices rows = joined(equations_, held_);
    const std::vector<Block> blocks = constraints_.blocks_of(rows, rows.size());
    std::optional<Point> collapsed;
    for (const Tactic tactic : kTactics) {
      Point x = start_;
      is_free_.assign(x.size(), true);
      const bool is_one_block = blocks.size() == 1 && blocks[0].surplus_equations.empty();
      const bool is_by_blocks = tactic == Tactic::follow_blocks || tactic == Tactic::descend_blocks;
      if (!is_by_blocks && (tactic == Tactic::change_sides ? !may_change_sides_ : is_one_block))
        continue;
      if (!(is_by_blocks ? solve_blocks(tactic, blocks, rows, x) : solve_whole(tactic, rows, x)))
        continue;
      has_jumped_ = tactic >= Tactic::descend_blocks;
      const std::optional<Index> broken = worst_violation(constraints_, inequalities_, x);
      if (!broken || constraints_.rows()[*broken].claim.kind != RowFormula::Kind::size) return x;
      if (!collapsed) collapsed = std::move(x);
    }
    if (collapsed) is_free_.assign(start_.size(), true);
    return collapsed;
  }

  bool solve(Tactic tactic, PathTracker& tracker, std::span<const Index> unknowns, Point& x) {
    // A drawing may be singular, as when a line that is to be horizontal is vertical.
    if (tactic < Tactic::descend_blocks)
      return tracker.follow(start_) || tracker.follow(start_, 1e-3);
    return std::ranges::any_of(kShakes, [&](double shake) {
      for (const Index i : unknowns) x[i] = start_[i];
      tracker.shake(shake);
      if (tactic != Tactic::change_sides) return tracker.descend();
      choose_sides(constraints_, equations_, x);
      return tracker.descend() || (choose_sides(constraints_, equations_, x) && tracker.descend());
    });
  }

  bool solve_whole(Tactic tactic, const Indices& rows, Point& x) {
    const Indices unknowns = constraints_.unknowns_of(rows);
    PathTracker tracker(constraints_, rows, unknowns, x, budget_);
    if (!solve(tactic, tracker, unknowns, x)) return false;
    approach(rows, x);
    return true;
  }

  bool solve_blocks(Tactic tactic, const std::vector<Block>& blocks, const Indices& rows,
                    Point& x) {
    bool may_hide_freedom = false;
    for (const Block& block : blocks) {
      PathTracker tracker(constraints_, block.equations, block.unknowns, x, budget_);
      const auto spares_hold = [&] {
        return block.surplus_equations.empty() ||
               PathTracker(constraints_, block.surplus_equations, {}, x, budget_).holds();
      };
      if (!(tracker.holds() || solve(tactic, tracker, block.unknowns, x)) || !spares_hold()) {
        if (culprits_.empty()) culprits_ = joined(block.surplus_equations, block.equations);
        return false;
      }
      may_hide_freedom =
          may_hide_freedom || (!block.is_underdetermined() && tracker.seems_singular());
      for (const Index i : block.unknowns)
        is_free_[i] = block.is_underdetermined() || may_hide_freedom;
      if (block.is_underdetermined() && goal_ != nullptr && !may_hide_freedom)
        tracker.approach(*goal_);
    }
    if (may_hide_freedom) approach(rows, x);
    return true;
  }

  void approach(const Indices& rows, Point& x) {
    if (goal_ == nullptr) return;
    PathTracker(constraints_, rows, constraints_.unknowns_of(rows), x, budget_).approach(*goal_);
  }

  const ConstraintSystem& constraints_;
  const Goal* goal_;
  Budget& budget_;
  Point start_;
  Indices equations_;
  Indices inequalities_;
  Indices held_;   // Inequalities that count as equations.
  Indices tried_;  // Sizes.
  Indices culprits_;
  bool may_change_sides_ = false;
  bool has_jumped_ = false;
  std::vector<bool> is_free_;  // Not known to be determined, in the last attempt.
  ConstraintSystem::Scratch<double> scratch_;
};

}  // namespace

LocalSolution solve_locally(const ConstraintSystem& constraints, std::span<const Index> rows,
                            const Point& start, const Goal* goal, Budget& budget) {
  return Assembler(constraints, rows, start, goal, budget).run();
}

Point tidied(const ConstraintSystem& constraints, Point x) {
  for (Index i = 0; i < x.size(); ++i) {
    const Variable& variable = constraints.variables()[i];
    if (variable.kind == Variable::Kind::floor) x[i] = variable.drawn;
    if (std::abs(x[i]) * variable.speed < kRoundoff * constraints.unit()) x[i] = 0;
    if (variable.is_periodic)
      x[i] -= variable.domain.width() *
              std::floor((x[i] - variable.domain.low) / variable.domain.width());
  }
  return x;
}

std::optional<Index> worst_violation(const ConstraintSystem& constraints,
                                     std::span<const Index> rows, const Point& x) {
  ConstraintSystem::Scratch<double> scratch;
  std::optional<Index> worst;
  double least = 0;
  for (const Index row : rows) {
    if (constraints.rows()[row].is_equation()) continue;
    const double margin = margin_of(constraints, row, x, scratch);
    if (margin >= least ||
        margin >= -Extent(constraints, constraints.unknowns_of(std::array{row}), x).tolerance())
      continue;
    if (std::isnan(margin)) return row;
    least = margin;
    worst = row;
  }
  return worst;
}

}  // namespace rootbox::solver
