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
  ActiveSetSolver(const ConstraintSystem& system, std::span<const Index> rows, const Point& start,
                  Effort effort, Budget& budget)
      : system_(system), effort_(effort), budget_(budget), start_(start) {
    for (const Index row : rows)
      (system.rows()[row].is_equation() ? equations_ : inequalities_).push_back(row);
  }

  LocalSolution run() && {
    // A polish is meant to be quick, so it activates only a few.
    constexpr std::size_t kMostPolished = 4;
    const std::size_t most = effort_ == Effort::polish ? kMostPolished : inequalities_.size();
    std::optional<Point> x = attempt();
    for (std::size_t count = 0; x; ++count) {
      const std::optional<Index> violated = worst_violation(system_, inequalities_, *x);
      if (!violated) return {canonicalized(system_, std::move(*x)), {}};
      if (failed_rows_.empty()) failed_rows_ = {*violated};
      if (count == most) break;
      x = attempt_with(*violated);
    }
    return {std::nullopt, std::move(failed_rows_)};
  }

 private:
  std::optional<Point> attempt_with(Index row) {
    active_.push_back(row);
    std::optional<Point> x = attempt();
    if (x || active_.size() == 1 || effort_ == Effort::polish) return x;
    // The inequalities that are already active may conflict with the new one.
    const Indices before = std::exchange(active_, {row});
    x = attempt();
    if (!x) active_ = before;
    return x;
  }

  [[nodiscard]] bool has_free_chirality() const {
    return std::ranges::count(system_.variables(), Variable::Kind::chirality, &Variable::kind) > 0;
  }

  // Tries the strategies in order. A solution in which an entity has degenerated is returned only
  // if no later strategy avoids that.
  std::optional<Point> attempt() {
    const Indices rows = joined(equations_, active_);
    if (effort_ == Effort::polish) {
      Point x = start_;
      PathTracker tracker(system_, rows, system_.unknowns_of(rows), x, budget_);
      return tracker.holds() || tracker.levenberg_marquardt(PathTracker::Patience::little)
                 ? std::optional(x)
                 : std::nullopt;
    }
    const std::vector<Block> blocks = system_.blocks_of(rows, rows.size());
    std::optional<Point> collapsed;
    for (const Strategy strategy : kStrategies) {
      Point x = start_;
      const bool is_one_block = blocks.size() == 1 && blocks[0].surplus_equations.empty();
      const bool is_by_blocks =
          strategy == Strategy::track_blocks || strategy == Strategy::iterate_blocks;
      const bool is_flip = strategy == Strategy::flip_chiralities;
      if (is_flip && !has_free_chirality()) continue;
      if (!is_by_blocks && !is_flip && is_one_block) continue;
      if (!(is_by_blocks ? solve_blocks(strategy, blocks, x) : solve_whole(strategy, rows, x)))
        continue;
      const std::optional<Index> violated = worst_violation(system_, inequalities_, x);
      if (!violated || system_.rows()[*violated].condition.kind != RowFormula::Kind::size) return x;
      if (!collapsed) collapsed = std::move(x);
    }
    return collapsed;
  }

  bool solve(Strategy strategy, PathTracker& tracker, std::span<const Index> unknowns, Point& x) {
    if (strategy < Strategy::iterate_blocks) {
      const std::vector<double> end = tracker.start_at(start_);
      const bool is_solved = tracker.track(end).cause == PathEnd::Cause::solution;
      tracker.set_inputs(end);
      return is_solved;
    }
    const double size = tracker.size();
    return std::ranges::any_of(kPerturbations, [&](double perturbation) {
      for (const Index i : unknowns) x[i] = start_[i];
      tracker.perturb(perturbation * size);
      if (strategy != Strategy::flip_chiralities) return tracker.levenberg_marquardt();
      choose_chiralities(system_, equations_, x);
      return tracker.levenberg_marquardt() ||
             (choose_chiralities(system_, equations_, x) && tracker.levenberg_marquardt());
    });
  }

  bool solve_whole(Strategy strategy, const Indices& rows, Point& x) {
    const Indices unknowns = system_.unknowns_of(rows);
    PathTracker tracker(system_, rows, unknowns, x, budget_);
    return solve(strategy, tracker, unknowns, x);
  }

  bool solve_blocks(Strategy strategy, const std::vector<Block>& blocks, Point& x) {
    for (const Block& block : blocks) {
      PathTracker tracker(system_, block.equations, block.unknowns, x, budget_);
      if ((tracker.holds() || solve(strategy, tracker, block.unknowns, x)) &&
          (block.surplus_equations.empty() ||
           PathTracker(system_, block.surplus_equations, {}, x, budget_).holds()))
        continue;
      if (failed_rows_.empty()) failed_rows_ = joined(block.surplus_equations, block.equations);
      return false;
    }
    return true;
  }

  const ConstraintSystem& system_;
  Effort effort_;
  Budget& budget_;
  const Point& start_;
  Indices equations_;
  Indices inequalities_;
  Indices active_;  // The active set: inequalities that are solved as equations.
  Indices failed_rows_;
};

}  // namespace

LocalSolution solve_locally(const ConstraintSystem& system, std::span<const Index> rows,
                            const Point& start, Effort effort, Budget& budget) {
  return ActiveSetSolver(system, rows, start, effort, budget).run();
}

Point canonicalized(const ConstraintSystem& system, Point x) {
  for (Index i = 0; i < x.size(); ++i) {
    const Variable& variable = system.variables()[i];
    if (variable.kind == Variable::Kind::minimum_size) x[i] = variable.drawn;
    if (variable.kind == Variable::Kind::edit) x[i] = 0;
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
