#include "system/piecewise_search.hpp"

#include <algorithm>

#include "contract/propagation.hpp"
#include "limits/budget.hpp"
#include "system/polynomial_form.hpp"
#include "system/solution_set.hpp"

namespace rootbox::solver {
namespace {

// Room for a proof round a root, far above the tolerance to which it is known.
constexpr double kRoom = 1e-7;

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
    const Solution found = solve(form_.on(cell, cell), options_.method);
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

// The box, cut at the knots.
std::vector<std::pair<Box, Box>> cells_and_parts(const PolynomialForm& form, const Box& box) {
  std::vector<std::pair<Box, Box>> all(1);
  for (std::size_t i = 0; i < box.size(); ++i) {
    std::vector<std::pair<Box, Box>> longer;
    const std::vector<double>& cuts = form.cuts(i);
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      const Interval side(cuts[k - 1], cuts[k]);
      if (!side.meets(box[i])) continue;
      for (auto [cell, part] : all) {
        cell.push_back(side);
        part.push_back(intersection(side, box[i]));
        longer.emplace_back(std::move(cell), std::move(part));
      }
    }
    all = std::move(longer);
  }
  return all;
}

// False if no piece has a root in the box.
bool settle(const PolynomialForm& form, const Options& options, const PlainSolver& solve,
            Root& root) {
  constexpr double kWidest = 1e-5;  // A wider box holds a multiple root, or a continuum.
  constexpr std::size_t kMostCells = 256;
  Box box = box_of(root.box);
  for (Interval& side : box) {
    if (side.width() > kWidest * (1 + side.magnitude())) return true;
    side = widened(side, kRoom * (1 + side.magnitude()));
  }
  const std::vector<std::pair<Box, Box>> cells = cells_and_parts(form, box);
  const auto is_on_cut = [&](const std::pair<Box, Box>& one) {
    return !std::ranges::equal(one.second, box);
  };
  if (std::ranges::none_of(cells, is_on_cut) || cells.size() > kMostCells) return true;
  Box extent;
  for (const auto& [cell, part] : cells) {
    const Solution found = solve(form.on(cell, part), options);
    if (!found.complete || !found.cover.empty()) return true;
    for (const Root& own : found.roots) {
      if (own.status == RootStatus::unresolved) return true;
      const Box place = form.original(cell, box_of(own.box));
      if (extent.empty()) extent = place;
      extend(extent, place);
    }
  }
  if (extent.empty()) return false;
  root = {middle(extent), to_public_box(extent), RootStatus::boundary};
  return true;
}

}  // namespace

void settle_roots_on_knots(const Statement& statement, const Options& options,
                           const PlainSolver& solve, Solution& solution) {
  const auto is_open = [](const Root& root) { return root.status == RootStatus::unresolved; };
  if (std::ranges::none_of(solution.roots, is_open) || !has_plain_parameters(statement)) return;
  const PolynomialForm form(statement);
  Options own;
  own.cancelled = options.cancelled;
  own.time_limit = options.time_limit;
  std::vector<Root> kept;
  for (Root& root : solution.roots) {
    if (!is_open(root) || !solution.complete || settle(form, own, solve, root))
      kept.push_back(std::move(root));
  }
  solution.roots = std::move(kept);
}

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
