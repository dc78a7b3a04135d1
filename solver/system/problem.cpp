#include "system/problem.hpp"

#include <algorithm>
#include <utility>

#include "contract/propagation.hpp"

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

rootbox::Box published(const Box& box) {
  rootbox::Box result;
  result.reserve(box.size());
  for (const Interval side : box) result.push_back({side.low, side.high});
  return result;
}

}  // namespace

SystemProblem::SystemProblem(const Statement& statement, Recipe recipe, const Options& options,
                             Budget& budget)
    : statement_(statement),
      recipe_(std::move(recipe)),
      options_(options),
      budget_(budget),
      is_cover_(statement.equation_count() < statement.unknowns.size()),
      tolerances_(tolerances_for(statement, options)),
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

bool SystemProblem::contract(Task& task) {
  if (options_.progress)
    options_.progress({task.done, findings_.size() + cover_.size(), published(task.box)});
  // The search goes depth first, so the work since a box was split off went into its twin.
  budget_.set_stake(std::max(task.stake, budget_.work() - task.born));
  budget_.charge(kWorkPerArgument * static_cast<double>(tape_.arguments.size() + 10));
  for (;; ++task.stage) {
    before_ = task.box;
    const Stage& stage = recipe_.stages[task.stage];
    if (!stage.contractor->contract(task.box)) return false;
    if (can_split(task.box, stage)) return true;
    // A last step may show a box that has just collapsed to be empty, or takes it down to rounding.
    if (!stage.contractor->contract(task.box)) return false;
    if (task.stage + 1 == recipe_.stages.size()) return true;
  }
}

bool SystemProblem::certify(const Task& task) {
  const Box& box = task.box;
  if (is_cover_ || !recipe_.certificate || !is_bounded(box)) return false;
  if (task.stage + 1 < recipe_.stages.size()) return false;
  const bool is_last_chance = !can_split(box, recipe_.stages.back());
  const auto has_converged = [&](Index i) {
    return !can_split(box, i) || has_shrunk(before_[i], box[i], 0.9);
  };
  if (recipe_.converges && !std::ranges::all_of(recipe_.stages.back().unknowns, has_converged))
    return false;
  if (!is_last_chance && !recipe_.certificate->is_promising(equations_, box)) return false;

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
  std::optional<Box> enclosure = recipe_.certificate->prove(equations_, x, region);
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
  has_unique_root_ = has_unique_root_ || root.status == RootStatus::unique;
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

bool SystemProblem::settle(const Task& task) {
  const bool is_final = !can_split(task.box, recipe_.stages[task.stage]);
  if (is_cover_ && (is_final || tape_.equation_count == 0)) {
    const bool inner = obeys_inequalities(task.box);
    if (inner || is_final) {
      cover_.push_back({published(task.box), inner});
      return true;
    }
  }
  if (is_final) {
    findings_.add_undecided(task.box);
  } else if (is_beyond_reach(task.box)) {
    abandoned_.push_back(task.box);
  } else {
    return false;
  }
  return true;
}

std::optional<Task> SystemProblem::split(Task& task) {
  const Stage& stage = recipe_.stages[task.stage];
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
  if (has_gained || halvings(before_, task.box) >= 3) return std::nullopt;
  task.share /= 2;
  task.stake = budget_.stake() / 2;
  task.born = budget_.work();
  Task lower = task;
  task.done += task.share;
  lower.box[best].high = task.box[best].low = split_point(task.box[best]);
  return lower;
}

bool SystemProblem::gives_up() const {
  // A curve of solutions leaves undecided boxes without end, and a fine cover outgrows the memory.
  constexpr std::size_t kMostUndecided = 200'000;
  constexpr std::size_t kMostSides = 20'000'000;
  if (budget_.poll() || (options_.first && has_unique_root_)) return true;
  const std::size_t kept = findings_.size() + cover_.size() + abandoned_.size();
  return findings_.undecided_boxes() > kMostUndecided ||
         kept * (statement_.unknowns.size() + 8) > kMostSides;
}

Solution SystemProblem::solution(const std::vector<Task>& pending) && {
  Solution result;
  for (Finding& root : std::move(findings_).merge()) {
    result.roots.push_back({std::move(root.point), published(root.box), root.status});
  }
  result.cover = std::move(cover_);
  for (const Box& box : abandoned_) result.pending.push_back(published(box));
  for (const Task& task : pending) result.pending.push_back(published(task.box));
  result.complete = result.pending.empty();
  return result;
}

}  // namespace rootbox::solver
