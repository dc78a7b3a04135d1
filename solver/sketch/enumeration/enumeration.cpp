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

// A square block with hidden freedom yields undecided boxes without end, so its search stops at
// this many.
constexpr std::size_t kMostFound = 3000;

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
  Enumerator(const ConstraintSystem& system, Indices rows, const Point& drawing,
             const SearchSpace& space, std::uint64_t most_boxes, Budget& budget)
      : system_(system),
        drawing_(drawing),
        space_(space),
        budget_(budget),
        boxes_left_(most_boxes),
        x_(drawing),
        box_(x_.begin(), x_.end()),
        unknowns_(system.unknowns_of(rows)),
        length_scale_(system, unknowns_, drawing) {
    const auto inequalities = std::ranges::stable_partition(
        rows, [&](Index row) { return system.rows()[row].is_equation(); });
    if (symmetry_of(system, rows) == Symmetry::none) {
      blocks_ = system.blocks_of(rows, rows.size() - inequalities.size());
    } else {
      is_floating_ = true;
      blocks_.push_back({unknowns_,
                         {rows.begin(), inequalities.begin()},
                         {},
                         {inequalities.begin(), inequalities.end()}});
    }
    for (Index i = 0; i < x_.size(); ++i) {
      const Variable::Kind kind = system.variables()[i].kind;
      if (kind == Variable::Kind::chirality ||
          (kind == Variable::Kind::kept_chirality && space.has_all_chiralities))
        box_[i] = {-1, 1};
    }
    initial_box_ = box_;
  }

  Enumeration run(std::size_t count) && {
    std::vector<std::vector<Branch>> levels;
    if (!blocks_.empty()) levels.push_back(branches_of(blocks_[0], 0));
    if (blocks_.empty()) keep(0, count);
    std::vector<Indices> taken(blocks_.size());
    while (!levels.empty() && !is_exhausted()) {
      for (const Index i : taken[levels.size() - 1]) box_[i] = initial_box_[i];
      std::vector<Branch>& branches = levels.back();
      const bool is_pruned = !branches.empty() && found_.size() == count &&
                             branches.back().cost >= found_.back().first;
      if (branches.empty() || is_pruned) {
        is_complete_ = is_complete_ && !is_pruned;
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
    Enumeration enumeration{{}, is_complete_ && levels.empty()};
    for (auto& [cost, solution] : found_) enumeration.solutions.push_back(std::move(solution));
    return enumeration;
  }

 private:
  bool is_exhausted() { return boxes_left_ == 0 || budget_.poll(); }

  // Each solution takes time to hand over, and whoever cancels is waiting. So a cancelled list is
  // cut to the default length.
  void shorten_if_cancelled() {
    constexpr std::size_t kMostSolutions = 100;
    const auto& cancelled = budget_.options().cancelled;
    if (found_.size() <= kMostSolutions || !budget_.is_stopped() || !cancelled || !cancelled())
      return;
    found_.resize(kMostSolutions);
    is_complete_ = false;
  }

  // Fixes a block's variables for the later blocks. Enclosures grow from block to block. One that
  // is too wide to be of use is replaced by its point, and the list is then no longer proved
  // complete.
  void take(const Branch& branch) {
    // Of the size. Wider inputs would blur the roots of the later blocks.
    constexpr double kWidestEnclosure = 1e-5;
    for (std::size_t k = 0; k < branch.variables.size(); ++k) {
      const Index i = branch.variables[k];
      const bool is_narrow = branch.box[k].width() * system_.variables()[i].speed <
                             kWidestEnclosure * length_scale_.size;
      is_complete_ = is_complete_ && is_narrow;
      x_[i] = branch.point[k];
      box_[i] = is_narrow ? branch.box[k] : x_[i];
    }
  }

  [[nodiscard]] bool is_same(std::span<const Index> variables, const Point& a,
                             const Point& b) const {
    return std::sqrt(squared_distance(system_, variables, a, b)) <
           least_separation(system_, length_scale_);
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

  // The block's solutions, with the nearest last.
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
    const bool is_underdetermined = is_floating_ || block.is_underdetermined();
    const BlockSystem block_system(system_, block, box_, space_,
                                   budget_.options().tolerance.value_or(length_scale_.tolerance()),
                                   is_underdetermined);
    if (block_system.system().names().empty()) {
      is_complete_ = add_branch(block, block_system, {}, branches) && is_complete_;
      return;
    }
    Options options;
    options.tolerance = resolution_for(block) / block_system.scale();
    std::size_t found_count = 0;
    std::uint64_t boxes = 0;
    // One solution of an under-constrained block is enough. So a local solve starts from the
    // current box whenever the count of boxes, or of undecided ones, reaches a power of two.
    options.progress = [&](const Progress& progress) {
      const InterruptionScope watching(&budget_, kGrace);
      boxes_left_ -= std::min<std::uint64_t>(boxes_left_, 1);
      const bool is_stuck = std::exchange(found_count, progress.found) < progress.found &&
                            std::has_single_bit(found_count);
      if (is_underdetermined && branches.empty() && (std::has_single_bit(++boxes) || is_stuck))
        add_branch(block, block_system, progress.box, branches);
    };
    options.cancelled = [&] {
      return is_exhausted() || found_count > kMostFound ||
             (is_underdetermined && !branches.empty());
    };
    const Solution solution = solve(block_system.system(), options);
    budget_.count(solution.stats.boxes);
    bool is_decided = solution.complete && solution.cover.empty();
    for (const Root& root : solution.roots) {
      is_decided = add_branch(block, block_system, root.box, branches) && is_decided &&
                   (root.status != RootStatus::unresolved || is_one_solution(branches.back()));
    }
    if (branches.empty() && !solution.cover.empty())
      add_branch(block, block_system, solution.cover[0].box, branches);
    if (!is_underdetermined || branches.empty()) {
      is_complete_ = is_complete_ && is_decided;
      return;
    }
    branches.resize(1);
    branches[0].box.assign(branches[0].point.begin(), branches[0].point.end());
  }

  // An unresolved box may hold several roots. They count as one only if the box is far smaller than
  // the shortest length of the sketch.
  [[nodiscard]] bool is_one_solution(const Branch& branch) const {
    constexpr double kFractionOfUnit = 1e-3;
    for (std::size_t k = 0; k < branch.variables.size(); ++k) {
      const double speed = system_.variables()[branch.variables[k]].speed;
      if (!(branch.box[k].width() * speed < kFractionOfUnit * system_.unit())) return false;
    }
    return true;
  }

  // The tolerance of a block's search. A root's box cannot be narrower than rounding and the
  // enclosures of its inputs allow.
  [[nodiscard]] double resolution_for(const Block& block) const {
    constexpr double kFractionOfUnit = 1e-8;  // Far below `least_separation`.
    constexpr double kAmplification = 16;  // Allows for a block that magnifies its inputs' errors.
    double widest = 0;
    for (const Index i : system_.unknowns_of(block.equations))
      widest = std::max(widest, box_[i].width() * system_.variables()[i].speed);
    return std::max({kFractionOfUnit * system_.unit(), kAmplification * length_scale_.noise(),
                     kAmplification * widest});
  }

  // Refines the midpoint of a box into a solution. Returns false if that fails.
  bool add_branch(const Block& block, const BlockSystem& block_system, std::span<const Range> sides,
                  std::vector<Branch>& branches) {
    Box box = box_;
    block_system.read(sides, box);
    Point x = x_;
    for (const Index i : block_system.variables()) x[i] = box[i].middle();
    if (!PathTracker(system_, joined(block.equations, block.surplus_equations), block.unknowns, x,
                     budget_)
             .levenberg_marquardt() ||
        worst_violation(system_, block.inequalities, x))
      return false;
    Branch branch{
        block_system.variables(), {}, {}, squared_distance(system_, block.unknowns, x, drawing_)};
    for (const Index i : branch.variables) {
      branch.box.push_back(hull(box[i], x[i]));
      branch.point.push_back(x[i]);
    }
    branches.push_back(std::move(branch));
    return true;
  }

  const ConstraintSystem& system_;
  const Point& drawing_;
  const SearchSpace& space_;
  Budget& budget_;
  std::uint64_t boxes_left_;
  Point x_;
  Box box_;          // Encloses the exact solution of the blocks that are fixed so far.
  Box initial_box_;  // `box_` before any block is fixed.
  Indices unknowns_;
  LengthScale length_scale_;
  std::vector<Block> blocks_;
  bool is_floating_ = false;  // The rows are invariant under motions, and form one block.
  std::vector<std::pair<double, Point>> found_;  // By increasing cost.
  bool is_complete_ = true;
};

}  // namespace

Enumeration enumerate_solutions(const ConstraintSystem& system, std::span<const Index> rows,
                                const Point& drawing, const SearchSpace& space, std::size_t count,
                                std::uint64_t most_boxes, Budget& budget) {
  return Enumerator(system, {rows.begin(), rows.end()}, drawing, space, most_boxes, budget)
      .run(count);
}

double least_separation(const ConstraintSystem& system, const LengthScale& length_scale) {
  constexpr double kFractionOfSize = 1e-6;  // Above the scatter of a double root.
  constexpr double kFractionOfUnit = 1e-4;  // A size below this has collapsed.
  return std::min(kFractionOfSize * length_scale.size, kFractionOfUnit * system.unit());
}

double squared_distance(const ConstraintSystem& system, std::span<const Index> variables,
                        const Point& a, const Point& b) {
  double sum = 0;
  for (const Index i : variables)
    sum += system.variables()[i].is_auxiliary ? 0 : (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

}  // namespace rootbox::solver
