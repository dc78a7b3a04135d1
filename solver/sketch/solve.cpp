#include "sketch/solve.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "limits/interruption.hpp"
#include "sketch/continuation/local_solution.hpp"
#include "sketch/drag.hpp"

namespace rootbox::solver {
namespace {

// The solutions by their distance from the start. Two that are the same have about the same one.
class SolutionSet {
 public:
  SolutionSet(const ConstraintSystem& constraints, Indices unknowns, const Point& start,
              bool is_free)
      : constraints_(constraints), unknowns_(std::move(unknowns)), start_(start) {
    constexpr double kAccuracyOfASlide = 1e-6;  // As a share of the size.
    const Extent extent(constraints, unknowns_, start);
    least_ = is_free ? kAccuracyOfASlide * extent.size : least_separation(constraints, extent);
  }

  // False if it has x already.
  bool insert(const Point& x) {
    const double key = distance(x, start_);
    const bool is_known =
        std::any_of(solutions_.lower_bound(key - least_), solutions_.upper_bound(key + least_),
                    [&](const auto& other) { return distance(x, other.second) < least_; });
    if (!is_known) solutions_.emplace(key, x);
    return !is_known;
  }

  std::vector<Point> nearest_first() && {
    std::vector<Point> list;
    for (auto& [key, x] : solutions_) list.push_back(std::move(x));
    return list;
  }

 private:
  [[nodiscard]] double distance(const Point& a, const Point& b) const {
    return std::sqrt(squared_distance(constraints_, unknowns_, a, b));
  }

  const ConstraintSystem& constraints_;
  Indices unknowns_;
  const Point& start_;
  double least_;
  std::multimap<double, Point> solutions_;
};

void add_alternatives(const ConstraintSystem& constraints, const Point& start, const Scope& scope,
                      std::size_t count, Budget& budget, SketchOutcome& result) {
  Indices rows = result.mobility.equations;
  std::ranges::copy_if(constraints.all_rows(), std::back_inserter(rows),
                       [&](Index row) { return !constraints.rows()[row].is_equation(); });
  const bool is_free = result.mobility.freedom > 0;
  const Goal goal{start};
  SolutionSet solutions(constraints, constraints.unknowns_of(rows), start, is_free);
  solutions.insert(result.solutions[0]);
  bool& is_certified = result.mobility.is_certified;
  try {
    const InterruptionScope watching(&budget, kGrace);
    Enumeration listing = enumerate_solutions(constraints, rows, start, scope, count,
                                              std::numeric_limits<std::uint64_t>::max(), budget);
    result.is_complete = result.is_complete && listing.is_complete && !is_free;
    for (Point& x : listing.solutions) {
      if (is_free && !budget.poll())
        x = solve_locally(constraints, rows, x, &goal, budget).solution.value_or(x);
      if (solutions.insert(x) && is_certified)
        is_certified = !budget.poll() && mobility_at(constraints, x, budget).is_certified;
    }
  } catch (const Interrupted&) {
    result.is_complete = is_certified = false;
  }
  result.solutions = std::move(solutions).nearest_first();
  result.is_complete = result.is_complete && result.solutions.size() <= count;
  result.solutions.resize(std::min(result.solutions.size(), count));
}

}  // namespace

SketchOutcome resolve(const ConstraintSystem& constraints, const Point& start, const Goal& goal,
                      const Scope& scope, std::size_t count, Budget& budget) {
  const Indices rows = constraints.all_rows();
  const Goal rest{start};
  LocalSolution assembly = solve_locally(constraints, rows, start, &rest, budget);
  if (!assembly.solution) {
    Diagnosis verdict = diagnose(constraints, start, assembly.failed_rows, scope, budget);
    if (!verdict.solution) {
      const bool is_complete = verdict.is_complete && !verdict.conflicts.empty();
      return {{}, {}, std::move(verdict.conflicts), is_complete};
    }
    assembly = solve_locally(constraints, rows, *verdict.solution, &rest, budget);
    if (!assembly.solution) assembly.solution = std::move(verdict.solution);
    assembly.has_jumped = true;
  }
  DragOutcome end{std::move(*assembly.solution), true};
  if (!goal.dragged.empty()) end = dragged(constraints, std::move(end.solution), goal, budget);
  SketchOutcome result{{end.solution}, mobility_at(constraints, end.solution, budget), {}};
  result.is_complete = end.has_converged && result.mobility.is_complete;
  result.has_jumped = assembly.has_jumped;
  if (scope.has_all_sides) add_alternatives(constraints, start, scope, count, budget, result);
  return result;
}

}  // namespace rootbox::solver
