#include "system/piecewise_search.hpp"

#include <algorithm>

#include "contract/propagation.hpp"
#include "limits/budget.hpp"
#include "system/polynomial_form.hpp"
#include "system/solution_set.hpp"

namespace rootbox::solver {
namespace {

Box box_of(const rootbox::Box& box) {
  Box result;
  for (const Range side : box) result.emplace_back(side.low, side.high);
  return result;
}

class PiecewiseSearch {
 public:
  PiecewiseSearch(const Statement& statement, const Options& options, const PlainSolver& solve)
      : statement_(statement),
        options_(options),
        solve_(solve),
        budget_(options),
        form_(statement),
        propagation_(compile(statement, Subsystem::whole(statement), Expansion::none)) {}

  Solution run() && {
    search(statement_.domain());
    for (const Box& box : clusters_) confirm(box);
    result_.complete = result_.pending.empty();
    result_.stats = budget_.stats();
    return std::move(result_);
  }

 private:
  // Each part of the search shares the limits of the whole.
  Solution solve(const Statement& statement, Method method) {
    Options own = options_;
    own.method = method;
    own.first = false;
    own.progress = nullptr;
    own.time_limit.reset();
    own.cancelled = [whole = budget_] { return Budget(whole).poll(); };
    // The few boxes round a known root are searched even after a limit.
    constexpr double kGraceSeconds = 1e-3;
    if (method == Method::automatic && budget_.is_stopped()) {
      own.cancelled = nullptr;
      own.time_limit = kGraceSeconds;
    }
    Solution solution = solve_(statement, own);
    budget_.count(solution.stats.boxes);
    return solution;
  }

  // Halves the box at a knot until it is one cell. Intervals rule out most parts on the way.
  void search(const Box& box) {
    if (budget_.poll()) return result_.pending.push_back(to_public_box(box));
    if (Box contracted = box; !propagation_.contract(contracted)) return;
    std::size_t widest = 0;
    std::span<const double> cuts;
    for (std::size_t i = 0; i < box.size(); ++i) {
      const auto first = std::ranges::upper_bound(form_.cuts(i), box[i].low);
      const auto last = std::max(first, std::ranges::lower_bound(form_.cuts(i), box[i].high));
      if (last - first <= std::ssize(cuts)) continue;
      cuts = {first, last};
      widest = i;
    }
    if (cuts.empty()) return search_cell(box);
    std::array halves{box, box};
    halves[0][widest].high = halves[1][widest].low = cuts[cuts.size() / 2];
    for (const Box& half : halves) search(half);
  }

  void search_cell(const Box& cell) {
    const Solution found = solve(form_.on(cell), options_.method);
    const auto original = [&](const rootbox::Box& box) {
      return form_.original(cell, box_of(box));
    };
    for (const CoverBox& part : found.cover)
      result_.cover.push_back({to_public_box(original(part.box)), false});
    for (const rootbox::Box& box : found.pending)
      result_.pending.push_back(to_public_box(original(box)));
    for (const Root& root : found.roots) add_to_cluster(original(root.box));
  }

  void add_to_cluster(Box box) {
    // Room for a proof round the root, far above the tolerance to which it is known.
    constexpr double kRoom = 1e-7;
    for (Interval& side : box) side = widened(side, kRoom * (1 + side.magnitude()));
    for (auto other = clusters_.begin(); other != clusters_.end();) {
      if (!meets(*other, box)) {
        ++other;
        continue;
      }
      extend(box, *other);
      clusters_.erase(other);
      other = clusters_.begin();
    }
    clusters_.push_back(std::move(box));
  }

  void confirm(const Box& box) {
    Statement local = statement_;
    for (std::size_t i = 0; i < box.size(); ++i) {
      local.unknowns[i].outer = intersection(local.unknowns[i].outer, box[i]);
      if (local.unknowns[i].outer.is_empty()) return;
      local.unknowns[i].inner = intersection(local.unknowns[i].inner, box[i]);
    }
    Solution found = solve(local, Method::automatic);
    std::ranges::move(found.roots, std::back_inserter(result_.roots));
    std::ranges::move(found.pending, std::back_inserter(result_.pending));
  }

  const Statement& statement_;
  const Options& options_;
  const PlainSolver& solve_;
  Budget budget_;
  PolynomialForm form_;
  Propagation propagation_;
  std::vector<Box> clusters_;
  Solution result_;
};

}  // namespace

bool works_on_polynomials(Method method, const Statement& statement) {
  if (method == Method::bernstein_lp) return has_plain_parameters(statement);
  if (method != Method::hyperplane && method != Method::naive_lp &&
      method != Method::projected_polyhedron)
    return false;
  if (!has_plain_parameters(statement))
    throw Error(
        "this method cannot take the system: each parameter of a spline must be an unknown or a "
        "constant");
  return true;
}

Solution solve_piecewise(const Statement& statement, const Options& options,
                         const PlainSolver& solve) {
  return PiecewiseSearch(statement, options, solve).run();
}

}  // namespace rootbox::solver
