#include "mechanism/resolution.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "mechanism/assembly.hpp"
#include "mechanism/drag.hpp"

namespace rootbox::solver {
namespace {

void add_alternatives(const Mechanism& mechanism, const Point& start, const Scope& scope,
                      std::size_t count, Budget& budget, Resolution& result) {
  Indices rows = result.mobility.equations;
  std::ranges::copy_if(mechanism.all_rows(), std::back_inserter(rows),
                       [&](Index row) { return !mechanism.rows()[row].is_equation(); });
  Listing listing = list_solutions(mechanism, rows, start, scope, count,
                                   std::numeric_limits<std::uint64_t>::max(), budget);
  result.is_complete = listing.is_complete && result.mobility.freedom == 0;
  const Indices unknowns = mechanism.unknowns_of(rows);
  const double least = 1e-6 * Extent(mechanism, unknowns, start).size;
  const Goal goal{start};
  for (Point& x : listing.solutions) {
    const bool is_free = result.mobility.freedom > 0;
    if (Assembly nearest = is_free ? assemble(mechanism, rows, x, &goal, budget) : Assembly{};
        nearest.solution)
      x = std::move(*nearest.solution);
    if (std::ranges::any_of(result.solutions, [&](const Point& other) {
          return std::sqrt(squared_distance(mechanism, unknowns, x, other)) < least;
        }))
      continue;
    result.mobility.is_certified = result.mobility.is_certified && !budget.poll() &&
                                   mobility_at(mechanism, x, budget).is_certified;
    result.solutions.push_back(std::move(x));
  }
  std::ranges::stable_sort(result.solutions, {}, [&](const Point& x) {
    return squared_distance(mechanism, unknowns, x, start);
  });
  result.is_complete = result.is_complete && result.solutions.size() <= count;
  result.solutions.resize(std::min(result.solutions.size(), count));
}

}  // namespace

Resolution resolve(const Mechanism& mechanism, const Point& start, const Goal& goal,
                   const Scope& scope, std::size_t count, Budget& budget) {
  const Indices rows = mechanism.all_rows();
  const Goal rest{start};
  Assembly assembly = assemble(mechanism, rows, start, &rest, budget);
  if (!assembly.solution) {
    Verdict verdict = judge(mechanism, start, assembly.culprits, scope, budget);
    if (!verdict.solution) {
      const bool is_complete = verdict.is_complete && !verdict.conflicts.empty();
      return {{}, {}, std::move(verdict.conflicts), is_complete};
    }
    assembly = assemble(mechanism, rows, *verdict.solution, &rest, budget);
    if (!assembly.solution) assembly.solution = std::move(verdict.solution);
    assembly.has_jumped = true;
  }
  if (!goal.dragged.empty())
    assembly.solution = dragged(mechanism, std::move(*assembly.solution), goal, budget);
  Resolution result{{*assembly.solution}, mobility_at(mechanism, *assembly.solution, budget), {}};
  result.has_jumped = assembly.has_jumped;
  if (scope.has_all_sides) add_alternatives(mechanism, start, scope, count, budget, result);
  return result;
}

}  // namespace rootbox::solver
