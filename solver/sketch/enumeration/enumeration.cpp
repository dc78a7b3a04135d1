#include "sketch/enumeration/enumeration.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "limits/interruption.hpp"
#include "rootbox/solver.hpp"
#include "sketch/continuation/local_solution.hpp"
#include "sketch/model/rigid_motion.hpp"

namespace rootbox::solver {
namespace {

// A block with hidden freedom has undecided boxes without end.
constexpr std::size_t kMostFindings = 3000;

// One solution of one block.
struct Branch {
  Indices variables;
  Box box;
  Point point;
  double cost = 0;  // The squared distance from the drawing, with that of the earlier blocks.
};

// Branch and bound over the blocks, depth first.
class Enumerator {
 public:
  Enumerator(const ConstraintSystem& constraints, Indices rows, const Point& drawing,
             const Scope& scope, std::uint64_t most_boxes, Budget& budget)
      : constraints_(constraints),
        drawing_(drawing),
        scope_(scope),
        budget_(budget),
        boxes_left_(most_boxes),
        x_(drawing),
        box_(x_.begin(), x_.end()),
        unknowns_(constraints.unknowns_of(rows)),
        extent_(constraints, unknowns_, drawing) {
    const auto inequalities = std::ranges::stable_partition(
        rows, [&](Index row) { return constraints.rows()[row].is_equation(); });
    if (symmetry_of(constraints, rows) == Symmetry::none) {
      blocks_ = constraints.blocks_of(rows, rows.size() - inequalities.size());
    } else {
      floats_ = true;
      blocks_.push_back({unknowns_,
                         {rows.begin(), inequalities.begin()},
                         {},
                         {inequalities.begin(), inequalities.end()}});
    }
    for (Index i = 0; i < x_.size(); ++i) {
      const Variable::Kind kind = constraints.variables()[i].kind;
      if (kind == Variable::Kind::side ||
          (kind == Variable::Kind::kept_side && scope.has_all_sides))
        box_[i] = {-1, 1};
    }
    open_ = box_;
  }

  Enumeration run(std::size_t count) && {
    std::vector<std::vector<Branch>> levels;
    if (!blocks_.empty()) levels.push_back(branches_of(blocks_[0], 0));
    if (blocks_.empty()) keep(0, count);
    std::vector<Indices> taken(blocks_.size());
    while (!levels.empty() && !is_exhausted()) {
      for (const Index i : taken[levels.size() - 1]) box_[i] = open_[i];
      std::vector<Branch>& branches = levels.back();
      const bool is_beaten = !branches.empty() && found_.size() == count &&
                             branches.back().cost >= found_.back().first;
      if (branches.empty() || is_beaten) {
        is_complete_ = is_complete_ && !is_beaten;
        levels.pop_back();
        continue;
      }
      const Branch branch = std::move(branches.back());
      branches.pop_back();
      take(branch);
      taken[levels.size() - 1] = branch.variables;
      if (levels.size() == blocks_.size()) {
        keep(branch.cost, count);
      } else {
        levels.push_back(branches_of(blocks_[levels.size()], branch.cost));
      }
    }
    shorten_if_cancelled();
    Enumeration listing{{}, is_complete_ && levels.empty()};
    for (auto& [cost, solution] : found_) listing.solutions.push_back(std::move(solution));
    return listing;
  }

 private:
  bool is_exhausted() { return boxes_left_ == 0 || budget_.poll(); }

  // Each solution takes time to hand over, and whoever cancels is waiting.
  void shorten_if_cancelled() {
    constexpr std::size_t kMostSolutions = 100;
    const auto& cancelled = budget_.options().cancelled;
    if (found_.size() <= kMostSolutions || !budget_.is_stopped() || !cancelled || !cancelled())
      return;
    found_.resize(kMostSolutions);
    is_complete_ = false;
  }

  // Boxes grow from block to block. Once they are too wide to be of use, nothing more is proved.
  void take(const Branch& branch) {
    for (std::size_t k = 0; k < branch.variables.size(); ++k) {
      const Index i = branch.variables[k];
      const bool is_narrow =
          branch.box[k].width() * constraints_.variables()[i].speed < 1e-5 * extent_.size;
      is_complete_ = is_complete_ && is_narrow;
      x_[i] = branch.point[k];
      box_[i] = is_narrow ? branch.box[k] : x_[i];
    }
  }

  [[nodiscard]] bool is_same(std::span<const Index> variables, const Point& a,
                             const Point& b) const {
    return std::sqrt(squared_distance(constraints_, variables, a, b)) <
           least_separation(constraints_, extent_);
  }

  void keep(double cost, std::size_t count) {
    if (std::ranges::any_of(
            found_, [&](const auto& other) { return is_same(unknowns_, other.second, x_); }))
      return;
    found_.emplace(std::ranges::upper_bound(found_, cost, {}, &std::pair<double, Point>::first),
                   cost, x_);
    if (found_.size() <= count) return;
    found_.pop_back();
    is_complete_ = false;
  }

  // The nearest is last.
  std::vector<Branch> branches_of(const Block& block, double cost) {
    std::vector<Branch> branches;
    try {
      const InterruptionScope watching(&budget_, kGrace);
      search(block, branches);
    } catch (const Interrupted&) {
      is_complete_ = false;
    } catch (const Error&) {  // A row is undefined at the inputs, or the block is too large.
      is_complete_ = false;
    }
    for (Branch& branch : branches) branch.cost += cost;
    std::ranges::stable_sort(branches, std::greater(), &Branch::cost);
    return branches;
  }

  void search(const Block& block, std::vector<Branch>& branches) {
    const bool is_underdetermined = floats_ || block.is_underdetermined();
    const BlockSystem restatement(constraints_, block, box_, scope_,
                                  budget_.options().tolerance.value_or(extent_.tolerance()),
                                  is_underdetermined);
    if (restatement.system().names().empty()) {
      is_complete_ = add_branch(block, restatement, {}, branches) && is_complete_;
      return;
    }
    Options options;
    options.tolerance = resolution_for(block) / restatement.scale();
    std::size_t findings = 0;
    std::uint64_t boxes = 0;
    // One solution of a loose block is enough, so Newton's method starts wherever the search gets
    // stuck.
    options.progress = [&](const Progress& progress) {
      const InterruptionScope watching(&budget_, kGrace);
      boxes_left_ -= std::min<std::uint64_t>(boxes_left_, 1);
      const bool is_stuck =
          std::exchange(findings, progress.found) < progress.found && std::has_single_bit(findings);
      if (is_underdetermined && branches.empty() && (std::has_single_bit(++boxes) || is_stuck))
        add_branch(block, restatement, progress.box, branches);
    };
    options.cancelled = [&] {
      return is_exhausted() || findings > kMostFindings ||
             (is_underdetermined && !branches.empty());
    };
    const Solution solution = solve(restatement.system(), options);
    budget_.count(solution.stats.boxes);
    bool is_decided = solution.complete && solution.cover.empty();
    for (const Root& root : solution.roots) {
      is_decided = add_branch(block, restatement, root.box, branches) && is_decided &&
                   (root.status != RootStatus::unresolved || is_one_place(branches.back()));
    }
    if (branches.empty() && !solution.cover.empty())
      add_branch(block, restatement, solution.cover[0].box, branches);
    if (!is_underdetermined || branches.empty()) {
      is_complete_ = is_complete_ && is_decided;
      return;
    }
    branches.resize(1);
    branches[0].box.assign(branches[0].point.begin(), branches[0].point.end());
  }

  // An unresolved box may hold several roots. They count as one only if no feature of the mechanism
  // could tell them apart.
  [[nodiscard]] bool is_one_place(const Branch& branch) const {
    constexpr double kShareOfUnit = 1e-3;
    for (std::size_t k = 0; k < branch.variables.size(); ++k) {
      const double speed = constraints_.variables()[branch.variables[k]].speed;
      if (!(branch.box[k].width() * speed < kShareOfUnit * constraints_.unit())) return false;
    }
    return true;
  }

  // A root's box cannot be narrower than its inputs allow.
  [[nodiscard]] double resolution_for(const Block& block) const {
    double widest = 0;
    for (const Index i : constraints_.unknowns_of(block.equations))
      widest = std::max(widest, box_[i].width() * constraints_.variables()[i].speed);
    return std::max({1e-8 * constraints_.unit(), 16 * extent_.noise(), 16 * widest});
  }

  // Polishes the middle of a box into a solution. False if it finds none.
  bool add_branch(const Block& block, const BlockSystem& restatement, std::span<const Range> sides,
                  std::vector<Branch>& branches) {
    Box box = box_;
    restatement.read(sides, box);
    Point x = x_;
    for (const Index i : restatement.variables()) x[i] = box[i].middle();
    if (!PathTracker(constraints_, joined(block.equations, block.surplus_equations), block.unknowns,
                     x, budget_)
             .descend() ||
        worst_violation(constraints_, block.inequalities, x))
      return false;
    Branch branch{restatement.variables(),
                  {},
                  {},
                  squared_distance(constraints_, block.unknowns, x, drawing_)};
    for (const Index i : branch.variables) {
      branch.box.push_back(hull(box[i], x[i]));
      branch.point.push_back(x[i]);
    }
    branches.push_back(std::move(branch));
    return true;
  }

  const ConstraintSystem& constraints_;
  const Point& drawing_;
  const Scope& scope_;
  Budget& budget_;
  std::uint64_t boxes_left_;
  Point x_;
  Box box_;   // Holds the exact values of the blocks that are taken.
  Box open_;  // The same before any is.
  Indices unknowns_;
  Extent extent_;
  std::vector<Block> blocks_;
  bool floats_ = false;
  std::vector<std::pair<double, Point>> found_;  // By rising cost.
  bool is_complete_ = true;
};

}  // namespace

Enumeration enumerate_solutions(const ConstraintSystem& constraints, std::span<const Index> rows,
                                const Point& drawing, const Scope& scope, std::size_t count,
                                std::uint64_t most_boxes, Budget& budget) {
  return Enumerator(constraints, {rows.begin(), rows.end()}, drawing, scope, most_boxes, budget)
      .run(count);
}

double least_separation(const ConstraintSystem& constraints, const Extent& extent) {
  constexpr double kShareOfSize = 1e-6;
  constexpr double kShareOfUnit = 1e-4;  // A size below this has collapsed.
  return std::min(kShareOfSize * extent.size, kShareOfUnit * constraints.unit());
}

double squared_distance(const ConstraintSystem& constraints, std::span<const Index> variables,
                        const Point& a, const Point& b) {
  double sum = 0;
  for (const Index i : variables)
    sum += constraints.variables()[i].is_auxiliary ? 0 : (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

}  // namespace rootbox::solver
