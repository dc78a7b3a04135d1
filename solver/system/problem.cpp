#include "system/problem.hpp"

#include <algorithm>
#include <utility>

#include "contract/propagation.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// About the square root of the roundoff, which is as closely as a double root can be located.
constexpr double kDefaultTolerance = 1e-8;
// The work of the cheap contractors on one box, in rough nanoseconds: so much for each argument on
// the tape, and an overhead worth a few arguments.
constexpr double kWorkPerArgument = 100;
constexpr std::size_t kOverheadInArguments = 10;

// The width below which each unknown is not split. A cover has about (width / tolerance)^dimension
// boxes, too many at the default tolerance for roots, so a cover's default is coarser.
std::vector<double> tolerances_for(const Statement& statement, const Options& options) {
  constexpr double kCoverBoxes = 4096;  // Trades the detail of a cover against its size.
  const std::size_t n = statement.unknowns.size();
  const std::size_t m = statement.equation_count();
  std::vector<double> tolerances(n, options.tolerance.value_or(kDefaultTolerance));
  if (m >= n || options.tolerance) return tolerances;
  Box box = statement.domain();
  if (!Propagation(compile(statement, Subsystem::whole(statement), Expansion::none)).contract(box))
    return tolerances;
  const std::size_t dimension = n - std::max<std::size_t>(m, 1);
  for (std::size_t i = 0; i < n && dimension > 0; ++i) {
    const Interval domain = box[i];
    const double slices = std::pow(kCoverBoxes, 1 / static_cast<double>(dimension));
    tolerances[i] =
        std::max(tolerances[i], (domain.width() < kInfinity ? domain.width() : 1) / slices);
  }
  return tolerances;
}

Tape equations_of(const Statement& statement) {
  Subsystem part = Subsystem::whole(statement);
  std::erase_if(part.conditions, [](const Condition& c) { return !c.is_equation(); });
  return compile(statement, part, Expansion::none);
}

}  // namespace

SystemProblem::SystemProblem(const Statement& statement, LpEngine lp, Budget& budget,
                             SearchProgress& progress)
    : statement_(statement),
      strategy_(make_strategy(budget.options().method, statement, lp, budget)),
      options_(budget.options()),
      budget_(budget),
      progress_(progress),
      is_cover_(statement.equation_count() < statement.unknowns.size()),
      tolerances_(tolerances_for(statement, options_)),
      tape_(compile(statement, Subsystem::whole(statement), Expansion::none)),
      evaluator_(tape_),
      equations_(equations_of(statement)),
      sparse_(equations_.tape()),
      solutions_(tolerances_[0]) {}

bool SystemProblem::can_split(const Box& box, Index unknown) const {
  return solver::can_split(box[unknown], tolerances_[unknown]);
}

bool SystemProblem::can_split(const Box& box, const Stage& stage) const {
  return std::ranges::any_of(stage.unknowns, [&](Index i) { return can_split(box, i); });
}

void SystemProblem::count_done(const Task& task) {
  if (!options_.progress) return;
  const std::scoped_lock lock(progress_.mutex);
  progress_.done += task.share;
}

bool SystemProblem::contract(Task& task) {
  if (options_.progress) {
    const InterruptionScope unwatched(nullptr);  // This runs the user's code.
    const std::scoped_lock lock(progress_.mutex);
    options_.progress(
        {progress_.done, progress_.recorded_boxes + solutions_.size(), to_public_box(task.box)});
  }
  try {
    const bool is_feasible = shrink(task);
    if (!is_feasible) count_done(task);
    return is_feasible;
  } catch (const Interrupted&) {
    task.box = before_;  // An interrupted contractor may have left only a slice of the box.
    throw;
  }
}

bool SystemProblem::certify(const Task& task) {
  const bool is_proved = prove(task);
  if (is_proved) count_done(task);
  return is_proved;
}

bool SystemProblem::settle(const Task& task) {
  const bool is_final = record_if_final(task);
  if (is_final) count_done(task);
  return is_final;
}

bool SystemProblem::shrink(Task& task) {
  // The search goes depth first, so all work since this box was split off went into its sibling.
  // That work is an estimate of this box's.
  budget_.set_expected_work(std::max(task.expected_work, budget_.work() - task.work_at_split));
  budget_.charge(kWorkPerArgument *
                 static_cast<double>(tape_.arguments.size() + kOverheadInArguments));
  if (task.reduction && !shrink_cell(task)) return false;
  if (task.reduction) return true;
  for (;; ++task.stage) {
    before_ = task.box;
    const Stage& stage = strategy_.stages[task.stage];
    if (!stage.contractor->contract(task.box)) return false;
    if (can_split(task.box, stage)) return true;
    // One more contraction may exclude a box that has just collapsed, or shrink it to rounding
    // error.
    if (!stage.contractor->contract(task.box)) return false;
    if (task.stage + 1 == strategy_.stages.size()) return true;
  }
}

// Ends the task's reduction once its cell is small.
bool SystemProblem::shrink_cell(Task& task) {
  before_ = task.box;
  if (!task.reduction->contract(task.cell, budget_)) return false;
  task.reduction->store(task.cell, task.box);
  // A reduction knows no inequalities.
  if (!evaluator_.evaluate(task.box) || !evaluator_.may_hold()) return false;
  if (task.reduction->is_small(task.cell) || !can_split(task.box, strategy_.stages[task.stage])) {
    task.reduction.reset();
    task.cell = {};
  }
  return true;
}

bool SystemProblem::prove(const Task& task) {
  // A side that shrank below this share of its width shows the convergence expected near a root.
  constexpr double kConvergenceRatio = 0.9;
  const Box& box = task.box;
  if (is_cover_ || task.reduction || !strategy_.certificate || !is_bounded(box)) return false;
  if (task.stage + 1 < strategy_.stages.size()) return false;
  const bool is_last_chance = !can_split(box, strategy_.stages.back());
  const auto has_converged = [&](Index i) {
    return !can_split(box, i) || has_shrunk(before_[i], box[i], kConvergenceRatio);
  };
  if (strategy_.converges && !std::ranges::all_of(strategy_.stages.back().unknowns, has_converged))
    return false;
  if (options_.method == Method::automatic && sparse_.applies(box)) {
    const auto by_factors = [&](const Point& x, Box& region) { return sparse_.prove(x, region); };
    if ((is_last_chance || sparse_.is_promising()) && prove_with(box, sparse_, by_factors))
      return true;
    if (!is_last_chance) return false;
  }
  if (!is_last_chance && !strategy_.certificate->is_promising(equations_, box)) return false;
  return prove_with(box, equations_, [&](const Point& x, Box& region) {
    return strategy_.certificate->prove(equations_, x, region);
  });
}

// Finds a root near the box, and proves it the only one in a region that holds the box.
template <class Equations, class Prove>
bool SystemProblem::prove_with(const Box& box, Equations& equations, Prove certify_region) {
  // Newton's method may leave the box by its width, the tolerance, and this share of its magnitude,
  // which matters where the other two are below rounding error.
  constexpr double kRelativeRoom = 0x1p-40;
  // The uniqueness region extends this many times the root's error round the root, so that it holds
  // the enclosure that a neighbouring task finds for the same root.
  constexpr double kRegionMargin = 64;

  Box region = box;
  for (std::size_t i = 0; i < box.size(); ++i) {
    region[i] =
        widened(box[i], box[i].width() + tolerances_[i] + kRelativeRoom * box[i].magnitude());
  }
  Point x = middle(box);
  Box error;
  if (!equations.polish(x, region) || !equations.residual(x, error)) return false;
  for (std::size_t i = 0; i < box.size(); ++i) {
    region[i] = hull(
        box[i], widened(x[i], kRegionMargin * (error[i].magnitude() + kRoundoff * std::abs(x[i]))));
  }
  std::optional<Box> enclosure = certify_region(x, region);
  if (!enclosure) return false;
  if (meets(*enclosure, box)) record({{}, std::move(x), std::move(*enclosure), std::move(region)});
  return true;
}

void SystemProblem::record(RootEnclosure root) {
  if (!evaluator_.evaluate(root.box) || !evaluator_.may_hold()) return;
  bool is_inside = satisfies_inequalities(root.box);
  for (std::size_t i = 0; i < root.box.size(); ++i) {
    is_inside = is_inside && statement_.unknowns[i].inner.contains(root.box[i]);
  }
  root.status = is_inside ? RootStatus::unique : RootStatus::boundary;
  // With more equations than unknowns, floating point cannot prove that all of them hold exactly.
  if (tape_.equation_count > root.box.size()) root.status = RootStatus::unresolved;
  if (root.status == RootStatus::unique && options_.first) progress_.has_unique_root = true;
  solutions_.add(std::move(root));
}

bool SystemProblem::satisfies_inequalities(const Box& box) {
  if (!evaluator_.evaluate(box) || !evaluator_.is_defined()) return false;
  for (std::size_t row = tape_.equation_count; row < tape_.rows.size(); ++row) {
    if (!tape_.rows[row].range.contains(evaluator_.value(row))) return false;
  }
  return true;
}

// Whether an unbounded side starts so far out that powers overflow, and nothing can be excluded.
bool SystemProblem::is_too_far_out(const Box& box) const {
  constexpr double kFarthest = 1e100;  // Its cube is close to the largest double.
  return std::ranges::any_of(
      box, [](Interval side) { return !side.is_bounded() && side.mignitude() > kFarthest; });
}

bool SystemProblem::record_if_final(const Task& task) {
  const bool is_final = !can_split(task.box, strategy_.stages[task.stage]);
  if (is_cover_ && (is_final || tape_.equation_count == 0)) {
    const bool inner = satisfies_inequalities(task.box);
    if (inner || is_final) {
      solutions_.add_cover(task.box, inner);
      return true;
    }
  }
  if (is_final) {
    solutions_.add_undecided(task.box);
  } else if (is_too_far_out(task.box)) {
    solutions_.add_pending(task.box);
  } else {
    return false;
  }
  return true;
}

// Returns a copy of the task, with which it then shares its part of the search.
Task SystemProblem::halve(Task& task) {
  task.share /= 2;
  task.work_at_split = budget_.work();
  return task;
}

std::optional<Task> SystemProblem::split(Task& task) {
  if (task.reduction) {
    Task lower = halve(task);
    lower.cell = task.reduction->split(task.cell);
    return lower;
  }
  const Stage& stage = strategy_.stages[task.stage];
  const std::span<const double> scores =
      stage.smear ? stage.smear->scores(task.box) : std::span<const double>();
  candidates_.clear();
  Index best = 0;
  double best_score = -1;
  for (std::size_t j = 0; j < stage.unknowns.size(); ++j) {
    const Index i = stage.unknowns[j];
    const double score = stage.smear ? scores[j] : task.box[i].width();
    if (!can_split(task.box, i)) continue;
    candidates_.push_back({i, score});
    if (score > best_score) {
      best_score = score;
      best = i;
    }
  }
  // Contracting again is better than bisecting while it shrinks the chosen side below this share of
  // its width, which is nearly what a bisection gains.
  constexpr double kRepeatRatio = 0.7;
  const bool has_gained =
      before_[best].is_bounded() && has_shrunk(before_[best], task.box[best], kRepeatRatio);
  if (has_gained || halvings(before_, task.box) >= kWorthRepeating) return std::nullopt;
  if (std::exchange(task.split_stages, task.stage + 1) <= task.stage && stage.smear) {
    task.reduction = Reduction::of(stage.smear->tape(), task.box, tolerances_[0], budget_);
    if (task.reduction) {
      task.cell = task.reduction->whole();
      return std::nullopt;
    }
  }
  task.expected_work = budget_.expected_work() / 2;
  if (strategy_.strong_branching) {
    best = strategy_.strong_branching->pick(task.box, candidates_, best).value_or(best);
    task.expected_work =
        std::max(task.expected_work, strategy_.strong_branching->least_expected_work());
  }
  Task lower = halve(task);
  lower.box[best].high = task.box[best].low = split_point(task.box[best]);
  return lower;
}

bool SystemProblem::gives_up() const {
  // About 10 ms. Shorter jobs balance the threads better, and longer ones have less overhead.
  constexpr double kWorkOfAJob = 1e7;
  // Jobs on a curve of roots end early, so that a hundred others run before `must_stop`.
  constexpr std::size_t kUndecidedOfAJob = 1000;
  return budget_.work() > kWorkOfAJob || solutions_.undecided_boxes() > kUndecidedOfAJob ||
         must_stop();
}

bool SystemProblem::must_stop() const {
  // A curve of solutions leaves undecided boxes without end, and a fine cover outgrows the memory.
  constexpr std::size_t kMostUndecided = 200'000;
  constexpr std::size_t kMostSides = 20'000'000;
  constexpr std::size_t kOverheadInSides = 8;  // The memory of a box beyond its sides.
  return budget_.poll() || progress_.has_unique_root ||
         progress_.undecided_boxes > kMostUndecided ||
         progress_.recorded_boxes * (statement_.unknowns.size() + kOverheadInSides) > kMostSides;
}

SolutionSet SystemProblem::take_solutions() {
  progress_.recorded_boxes += solutions_.size();
  progress_.undecided_boxes += solutions_.undecided_boxes();
  return std::exchange(solutions_, SolutionSet(tolerances_[0]));
}

}  // namespace rootbox::solver
