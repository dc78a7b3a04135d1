#include "sketch/continuation/local_solution.hpp"

#include <algorithm>
#include <utility>

namespace rootbox::solver {
namespace {

// Ordered from the strategy that best keeps the branch to the one most likely to find any solution.
enum class Strategy : std::uint8_t {
  track_blocks,
  track_whole,
  iterate_blocks,
  iterate_whole,
  flip_chiralities
};

constexpr std::array kStrategies{Strategy::track_blocks, Strategy::track_whole,
                                 Strategy::iterate_blocks, Strategy::iterate_whole,
                                 Strategy::flip_chiralities};
// The random restarts, as fractions of the block's size. The small ones come first, since they tend
// to stay near the drawing.
constexpr std::array kPerturbations{0.0, 0.01, 0.1, 0.3, 0.5, 1.0, 1.0, 2.0};

// Whether an attempt may end with `Strategy::flip_chiralities`.
enum class Flips : std::uint8_t { allowed, forbidden };

// Flips each free chirality whose row then has a smaller residual at x. Returns whether any
// flipped.
bool choose_chiralities(const ConstraintSystem& system, const Indices& rows, Point& x) {
  ConstraintSystem::Scratch<double> scratch;
  bool has_changed = false;
  for (const Index row : rows) {
    for (const Index i : system.rows()[row].variables) {
      if (system.variables()[i].kind != Variable::Kind::chirality) continue;
      const double before = std::abs(system.evaluate(row, x, scratch));
      x[i] = -x[i];
      const bool is_better = std::abs(system.evaluate(row, x, scratch)) < before;
      x[i] = is_better ? x[i] : -x[i];
      has_changed = has_changed || is_better;
    }
  }
  return has_changed;
}

// Solves the equations together with the active inequalities, and activates violated ones until
// none is left.
class ActiveSetSolver {
 public:
  ActiveSetSolver(const ConstraintSystem& system, std::span<const Index> rows, Point start,
                  const Goal* goal, Budget& budget)
      : system_(system), goal_(goal), budget_(budget), start_(std::move(start)) {
    for (const Index row : rows)
      (system.rows()[row].is_equation() ? equations_ : inequalities_).push_back(row);
  }

  LocalSolution run() && {
    std::optional<Point> x = attempt();
    // Each inequality is activated at most twice: with a raised minimum size, and as stated.
    for (std::size_t count = 0; x && count <= 2 * inequalities_.size(); ++count) {
      if (goal_ != nullptr && raise_one_minimum(*x)) continue;
      const std::optional<Index> violated = worst_violation(system_, inequalities_, *x);
      if (!violated) return {released(std::move(*x)), {}, has_jumped_};
      if (failed_rows_.empty()) failed_rows_ = {*violated};
      x = attempt_with(*violated);
    }
    return {std::nullopt, std::move(failed_rows_)};
  }

 private:
  std::optional<Point> attempt_with(Index row) {
    active_.push_back(row);
    std::optional<Point> x = attempt();
    if (x || active_.size() == 1) return x;
    // The inequalities that are already active may conflict with the new one.
    const Indices before = std::exchange(active_, {row});
    x = attempt();
    if (!x) active_ = before;
    return x;
  }

  // Activates one more size that has shrunk too far, at a raised minimum, unless the equations
  // determine that size. Returns whether x changed.
  bool raise_one_minimum(Point& x) {
    for (const Index row : inequalities_) {
      const ConstraintSystem::Row& size = system_.rows()[row];
      if (size.condition.kind != RowFormula::Kind::size ||
          std::ranges::none_of(size.variables, [&](Index i) { return is_free_[i]; }))
        continue;
      const double least = system_.variables()[size.minimum_variable()].drawn;
      const auto size_at = [&](const Point& at) {
        return system_.evaluate(row, at, scratch_) + at[size.minimum_variable()];
      };
      const double minimum_size = kLeastSizeFraction * size_at(start_);
      if (!(minimum_size > least) || size_at(x) >= minimum_size ||
          std::ranges::count(tried_, row) > 0)
        continue;
      tried_.push_back(row);
      if (is_determined(row, x)) continue;
      start_[size.minimum_variable()] = minimum_size;
      active_.push_back(row);
      const std::vector<bool> is_free = is_free_;
      // Keeping a size does not justify a change of chirality.
      std::optional<Point> other = attempt(Flips::forbidden);
      if (other) {
        x = std::move(*other);
        return true;
      }
      is_free_ = is_free;
      start_[size.minimum_variable()] = least;
      active_.pop_back();
    }
    return false;
  }

  // Whether the equations determine the row's value near the solution x: its gradient has no
  // component in their null space.
  bool is_determined(Index row, const Point& x) {
    constexpr double kDamping = 1e-8;         // Only enough to cope with dependent equations.
    constexpr double kLeastComponent = 1e-6;  // Of a unit gradient, and well above the damping.
    if (!(slack_of(system_, row, x, scratch_) > 0)) return false;
    const Indices unknowns = system_.unknowns_of(joined(equations_, std::array{row}));
    Linearization equations(system_, equations_, unknowns);
    Linearization size(system_, {row}, unknowns);
    if (!equations.update(x) || !size.update(x)) return false;
    std::vector<double> gradient(unknowns.size());
    for (const Entry<double>& entry : size.jacobian()[0]) gradient[entry.index] = entry.value;
    equations.factors().factor(kDamping);
    equations.factors().project(gradient);
    return largest_of(gradient) < kLeastComponent;
  }

  // Drops from the active set each inequality that holds without being enforced.
  Point released(Point x) {
    for (std::size_t k = active_.size(); goal_ != nullptr && active_.size() > 1 && k-- > 0;) {
      const Indices before = active_;
      active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(k));
      if (std::optional<Point> other = attempt();
          other && !worst_violation(system_, inequalities_, *other)) {
        x = std::move(*other);
      } else {
        active_ = before;
      }
    }
    return canonicalized(system_, std::move(x));
  }

  [[nodiscard]] bool has_free_chirality() const {
    return std::ranges::count(system_.variables(), Variable::Kind::chirality, &Variable::kind) > 0;
  }

  // Tries the strategies in order. A solution in which an entity has degenerated is returned only
  // if no later strategy avoids that.
  std::optional<Point> attempt(Flips flips = Flips::allowed) {
    const Indices rows = joined(equations_, active_);
    const std::vector<Block> blocks = system_.blocks_of(rows, rows.size());
    std::optional<Point> collapsed;
    for (const Strategy strategy : kStrategies) {
      Point x = start_;
      is_free_.assign(x.size(), true);
      const bool is_one_block = blocks.size() == 1 && blocks[0].surplus_equations.empty();
      const bool is_by_blocks =
          strategy == Strategy::track_blocks || strategy == Strategy::iterate_blocks;
      const bool is_flip = strategy == Strategy::flip_chiralities;
      if (is_flip && (flips == Flips::forbidden || !has_free_chirality())) continue;
      if (!is_by_blocks && !is_flip && is_one_block) continue;
      if (!(is_by_blocks ? solve_blocks(strategy, blocks, rows, x)
                         : solve_whole(strategy, rows, x)))
        continue;
      has_jumped_ = strategy >= Strategy::iterate_blocks;
      const std::optional<Index> violated = worst_violation(system_, inequalities_, x);
      if (!violated || system_.rows()[*violated].condition.kind != RowFormula::Kind::size) return x;
      if (!collapsed) collapsed = std::move(x);
    }
    if (collapsed) is_free_.assign(start_.size(), true);
    return collapsed;
  }

  bool solve(Strategy strategy, PathTracker& tracker, std::span<const Index> unknowns, Point& x) {
    // A drawing may be singular, as when a line that is to be horizontal is vertical. A slight
    // perturbation then gives the path a direction.
    constexpr double kSlightPerturbation = 1e-3;
    if (strategy < Strategy::iterate_blocks)
      return tracker.track(start_) || tracker.track(start_, kSlightPerturbation);
    return std::ranges::any_of(kPerturbations, [&](double perturbation) {
      for (const Index i : unknowns) x[i] = start_[i];
      tracker.perturb(perturbation);
      if (strategy != Strategy::flip_chiralities) return tracker.levenberg_marquardt();
      choose_chiralities(system_, equations_, x);
      return tracker.levenberg_marquardt() ||
             (choose_chiralities(system_, equations_, x) && tracker.levenberg_marquardt());
    });
  }

  bool solve_whole(Strategy strategy, const Indices& rows, Point& x) {
    const Indices unknowns = system_.unknowns_of(rows);
    PathTracker tracker(system_, rows, unknowns, x, budget_);
    if (!solve(strategy, tracker, unknowns, x)) return false;
    minimize_distance(rows, x);
    return true;
  }

  bool solve_blocks(Strategy strategy, const std::vector<Block>& blocks, const Indices& rows,
                    Point& x) {
    // A square block that is singular may have freedom that the sparsity pattern does not show. The
    // distance is then minimized over all rows at once.
    bool may_hide_freedom = false;
    for (const Block& block : blocks) {
      PathTracker tracker(system_, block.equations, block.unknowns, x, budget_);
      const auto surplus_holds = [&] {
        return block.surplus_equations.empty() ||
               PathTracker(system_, block.surplus_equations, {}, x, budget_).holds();
      };
      if (!(tracker.holds() || solve(strategy, tracker, block.unknowns, x)) || !surplus_holds()) {
        if (failed_rows_.empty()) failed_rows_ = joined(block.surplus_equations, block.equations);
        return false;
      }
      may_hide_freedom =
          may_hide_freedom || (!block.is_underdetermined() && tracker.seems_singular());
      for (const Index i : block.unknowns)
        is_free_[i] = block.is_underdetermined() || may_hide_freedom;
      if (block.is_underdetermined() && goal_ != nullptr && !may_hide_freedom)
        tracker.minimize_distance(*goal_);
    }
    if (may_hide_freedom) minimize_distance(rows, x);
    return true;
  }

  void minimize_distance(const Indices& rows, Point& x) {
    if (goal_ == nullptr) return;
    PathTracker(system_, rows, system_.unknowns_of(rows), x, budget_).minimize_distance(*goal_);
  }

  const ConstraintSystem& system_;
  const Goal* goal_;
  Budget& budget_;
  Point start_;
  Indices equations_;
  Indices inequalities_;
  Indices active_;  // The active set: inequalities that are solved as equations.
  Indices tried_;   // The size rows whose minimum was already considered for raising.
  Indices failed_rows_;
  bool has_jumped_ = false;
  std::vector<bool> is_free_;  // By variable: the last attempt did not show it to be determined.
  ConstraintSystem::Scratch<double> scratch_;
};

}  // namespace

LocalSolution solve_locally(const ConstraintSystem& system, std::span<const Index> rows,
                            const Point& start, const Goal* goal, Budget& budget) {
  return ActiveSetSolver(system, rows, start, goal, budget).run();
}

Point canonicalized(const ConstraintSystem& system, Point x) {
  for (Index i = 0; i < x.size(); ++i) {
    const Variable& variable = system.variables()[i];
    if (variable.kind == Variable::Kind::minimum_size) x[i] = variable.drawn;
    if (std::abs(x[i]) * variable.speed < kRoundoff * system.unit()) x[i] = 0;
    if (variable.is_periodic)
      x[i] -= variable.domain.width() *
              std::floor((x[i] - variable.domain.low) / variable.domain.width());
  }
  return x;
}

std::optional<Index> worst_violation(const ConstraintSystem& system, std::span<const Index> rows,
                                     const Point& x) {
  ConstraintSystem::Scratch<double> scratch;
  std::optional<Index> worst;
  double least = 0;
  for (const Index row : rows) {
    if (system.rows()[row].is_equation()) continue;
    const double margin = slack_of(system, row, x, scratch);
    if (margin >= least ||
        margin >= -LengthScale(system, system.unknowns_of(std::array{row}), x).tolerance())
      continue;
    if (std::isnan(margin)) return row;
    least = margin;
    worst = row;
  }
  return worst;
}

}  // namespace rootbox::solver
