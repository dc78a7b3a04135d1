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

// Distinct solutions, keyed by their distance from the start. Duplicates have nearly equal keys, so
// only those are compared.
class DistinctSolutions {
 public:
  DistinctSolutions(const ConstraintSystem& system, Indices unknowns, const Point& start,
                    bool is_free)
      : system_(system), unknowns_(std::move(unknowns)), start_(start) {
    // With freedom, solutions are minima of a distance, located only to this fraction of the size.
    constexpr double kAccuracyOfAMinimum = 1e-6;
    const LengthScale length_scale(system, unknowns_, start);
    least_ =
        is_free ? kAccuracyOfAMinimum * length_scale.size : least_separation(system, length_scale);
  }

  // Returns false if x is a duplicate.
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
    return std::sqrt(squared_distance(system_, unknowns_, a, b));
  }

  const ConstraintSystem& system_;
  Indices unknowns_;
  const Point& start_;
  double least_;
  std::multimap<double, Point> solutions_;
};

// Adds the solutions that the global search finds, and keeps the `count` nearest.
void add_alternatives(const ConstraintSystem& system, const Point& start, const SearchSpace& space,
                      std::size_t count, Budget& budget, SketchOutcome& result) {
  Indices rows = result.mobility.equations;
  std::ranges::copy_if(system.all_rows(), std::back_inserter(rows),
                       [&](Index row) { return !system.rows()[row].is_equation(); });
  const bool is_free = result.mobility.freedom > 0;
  DistinctSolutions solutions(system, system.unknowns_of(rows), start, is_free);
  solutions.insert(result.solutions[0]);
  bool& is_certified = result.mobility.is_certified;
  try {
    const InterruptionScope watching(&budget, kGrace);
    Enumeration enumeration = enumerate_solutions(
        system, rows, start, space, count, std::numeric_limits<std::uint64_t>::max(), budget);
    result.is_complete = result.is_complete && enumeration.is_complete && !is_free;
    for (Point& x : enumeration.solutions) {
      if (is_free && !budget.poll()) x = settled(system, x, start, budget);
      if (solutions.insert(x) && is_certified)
        is_certified = !budget.poll() && mobility_at(system, x, budget).is_certified;
    }
  } catch (const Interrupted&) {
    result.is_complete = is_certified = false;
  }
  result.solutions = std::move(solutions).nearest_first();
  result.is_complete = result.is_complete && result.solutions.size() <= count;
  result.solutions.resize(std::min(result.solutions.size(), count));
}

}  // namespace

SketchOutcome resolve(const ConstraintSystem& system, const Point& start, const Goal& goal,
                      const SearchSpace& space, std::size_t count, Budget& budget) {
  Following following = follow(system, start, budget);
  const Point drawing = canonicalized(system, start);
  if (!following.solution) {
    Diagnosis diagnosis = diagnose(system, drawing, space, budget);
    if (!diagnosis.solution) {
      const bool is_complete = diagnosis.is_complete && !diagnosis.conflicts.empty();
      return {{}, {}, std::move(diagnosis.conflicts), is_complete, false, following.limit};
    }
    following.solution = settled(system, *diagnosis.solution, drawing, budget);
  }
  DragOutcome end{std::move(*following.solution), true};
  if (!goal.dragged.empty()) end = dragged(system, std::move(end.solution), goal, budget);
  SketchOutcome result{{end.solution}, mobility_at(system, end.solution, budget), {}};
  result.is_complete = end.has_converged && result.mobility.is_complete;
  result.has_jumped = !following.is_proved;
  result.limit = std::move(following.limit);
  if (space.has_all_chiralities) add_alternatives(system, drawing, space, count, budget, result);
  return result;
}

}  // namespace rootbox::solver
