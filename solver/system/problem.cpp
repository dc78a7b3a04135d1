#include "system/problem.hpp"

#include <algorithm>
#include <utility>

#include "contract/propagation.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

constexpr double kDefaultTolerance = 1e-8;
constexpr double kWorkPerArgument = 100;  // Of the cheap steps, on one box.

// A cover has about (width / tolerance)^dimension boxes, so the default for roots would never end.
std::vector<double> tolerances_for(const Statement& statement, const Options& options) {
  constexpr double kCoverBoxes = 4096;
  const std::size_t n = statement.unknowns.size();
  const std::size_t m = statement.equation_count();
  std::vector<double> tolerances(n, options.tolerance.value_or(kDefaultTolerance));
  if (m >= n || options.tolerance) return tolerances;
  Box box = statement.domain();
  if (!Propagation(compile(statement, Part::whole(statement), Expansion::none)).contract(box))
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
  Part part = Part::whole(statement);
  std::erase_if(part.conditions, [](const Condition& c) { return !c.is_equation(); });
  return compile(statement, part, Expansion::none);
}

}  // namespace

SystemProblem::SystemProblem(const Statement& statement, Budget& budget, SearchProgress& progress)
    : statement_(statement),
      strategy_(make_strategy(budget.options().method, statement, budget)),
      options_(budget.options()),
      budget_(budget),
      progress_(progress),
      is_cover_(statement.equation_count() < statement.unknowns.size()),
      tolerances_(tolerances_for(statement, options_)),
      tape_(compile(statement, Part::whole(statement), Expansion::none)),
      evaluator_(tape_),
      equations_(equations_of(statement)),
      findings_(tolerances_[0]) {}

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
    options_.progress({progress_.done, progress_.findings + findings_.size(), published(task.box)});
  }
  try {
    const bool is_feasible = shrink(task);
    if (!is_feasible) count_done(task);
    return is_feasible;
  } catch (const Interrupted&) {
    task.box = before_;  // A contractor may have left a slice in it that it was trying.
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
  // The search goes depth first, so the work since a box was split off went into its twin.
  budget_.set_expected_work(std::max(task.expected_work, budget_.work() - task.born));
  budget_.charge(kWorkPerArgument * static_cast<double>(tape_.arguments.size() + 10));
  for (;; ++task.stage) {
    before_ = task.box;
    const Stage& stage = strategy_.stages[task.stage];
    if (!stage.contractor->contract(task.box)) return false;
    if (can_split(task.box, stage)) return true;
    // A last step may show a box that has just collapsed to be empty, or takes it down to rounding.
    if (!stage.contractor->contract(task.box)) return false;
    if (task.stage + 1 == strategy_.stages.size()) return true;
  }
}

bool SystemProblem::prove(const Task& task) {
  const Box& box = task.box;
  if (is_cover_ || !strategy_.certificate || !is_bounded(box)) return false;
  if (task.stage + 1 < strategy_.stages.size()) return false;
  const bool is_last_chance = !can_split(box, strategy_.stages.back());
  const auto has_converged = [&](Index i) {
    return !can_split(box, i) || has_shrunk(before_[i], box[i], 0.9);
  };
  if (strategy_.converges && !std::ranges::all_of(strategy_.stages.back().unknowns, has_converged))
    return false;
  if (!is_last_chance && !strategy_.certificate->is_promising(equations_, box)) return false;

  Box region = box;
  for (std::size_t i = 0; i < box.size(); ++i) {
    region[i] = widened(box[i], box[i].width() + tolerances_[i] + 0x1p-40 * box[i].magnitude());
  }
  Point x = middle(box);
  Box error;
  if (!equations_.polish(x, region) || !equations_.residual(x, error)) return false;
  for (std::size_t i = 0; i < box.size(); ++i) {
    // The margin lets this root's region hold the same root's box from a neighbouring task.
    region[i] =
        hull(box[i], widened(x[i], 64 * (error[i].magnitude() + kRoundoff * std::abs(x[i]))));
  }
  std::optional<Box> enclosure = strategy_.certificate->prove(equations_, x, region);
  if (!enclosure) return false;
  if (meets(*enclosure, box)) record({{}, std::move(x), std::move(*enclosure), std::move(region)});
  return true;
}

void SystemProblem::record(Finding root) {
  if (!evaluator_.evaluate(root.box) || !evaluator_.may_hold()) return;
  bool is_inside = obeys_inequalities(root.box);
  for (std::size_t i = 0; i < root.box.size(); ++i) {
    is_inside = is_inside && statement_.unknowns[i].inner.contains(root.box[i]);
  }
  root.status = is_inside ? RootStatus::unique : RootStatus::boundary;
  // That the spare equations hold exactly is beyond floating point.
  if (tape_.equation_count > root.box.size()) root.status = RootStatus::unresolved;
  if (root.status == RootStatus::unique && options_.first) progress_.has_unique_root = true;
  findings_.add(std::move(root));
}

bool SystemProblem::obeys_inequalities(const Box& box) {
  if (!evaluator_.evaluate(box) || !evaluator_.is_defined()) return false;
  for (std::size_t row = tape_.equation_count; row < tape_.rows.size(); ++row) {
    if (!tape_.rows[row].range.contains(evaluator_.value(row))) return false;
  }
  return true;
}

// Out here a square overflows, and then nothing can be excluded.
bool SystemProblem::is_beyond_reach(const Box& box) const {
  constexpr double kReach = 1e100;
  return std::ranges::any_of(
      box, [](Interval side) { return !side.is_bounded() && side.mignitude() > kReach; });
}

bool SystemProblem::record_if_final(const Task& task) {
  const bool is_final = !can_split(task.box, strategy_.stages[task.stage]);
  if (is_cover_ && (is_final || tape_.equation_count == 0)) {
    const bool inner = obeys_inequalities(task.box);
    if (inner || is_final) {
      findings_.add_cover(task.box, inner);
      return true;
    }
  }
  if (is_final) {
    findings_.add_undecided(task.box);
  } else if (is_beyond_reach(task.box)) {
    findings_.add_pending(task.box);
  } else {
    return false;
  }
  return true;
}

std::optional<Task> SystemProblem::split(Task& task) {
  const Stage& stage = strategy_.stages[task.stage];
  const std::span<const double> scores =
      stage.smear ? stage.smear->scores(task.box) : std::span<const double>();
  Index best = 0;
  double best_score = -1;
  for (std::size_t j = 0; j < stage.unknowns.size(); ++j) {
    const Index i = stage.unknowns[j];
    const double score = stage.smear ? scores[j] : task.box[i].width();
    if (can_split(task.box, i) && score > best_score) {
      best_score = score;
      best = i;
    }
  }
  // Contracting again is the better buy while it gains more than this split would.
  const bool has_gained =
      before_[best].is_bounded() && has_shrunk(before_[best], task.box[best], 0.7);
  if (has_gained || halvings(before_, task.box) >= kWorthRepeating) return std::nullopt;
  task.share /= 2;
  task.expected_work = budget_.expected_work() / 2;
  task.born = budget_.work();
  Task lower = task;

  lower.box[best].high = task.box[best].low = split_point(task.box[best]);
  return lower;
}

bool SystemProblem::gives_up() const {
  constexpr double kWorkOfAJob = 1e7;
  return budget_.work() > kWorkOfAJob || must_stop();
}

bool SystemProblem::must_stop() const {
  // A curve of solutions leaves undecided boxes without end, and a fine cover outgrows the memory.
  constexpr std::size_t kMostUndecided = 200'000;
  constexpr std::size_t kMostSides = 20'000'000;
  return budget_.poll() || progress_.has_unique_root ||
         progress_.undecided_boxes > kMostUndecided ||
         progress_.findings * (statement_.unknowns.size() + 8) > kMostSides;
}

Findings SystemProblem::take_findings() {
  progress_.findings += findings_.size();
  progress_.undecided_boxes += findings_.undecided_boxes();
  return std::exchange(findings_, Findings(tolerances_[0]));
}

}  // namespace rootbox::solver
