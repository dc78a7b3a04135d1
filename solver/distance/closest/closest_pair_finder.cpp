#include "distance/closest/closest_pair_finder.hpp"

#include "distance/bounds/meridian.hpp"
#include "distance/closest/closest_pair_problem.hpp"
#include "distance/closest/contact.hpp"
#include "distance/closest/difference.hpp"
#include "distance/closest/primitive_problem.hpp"
#include "search/branch_and_prune.hpp"

namespace rootbox::solver {
namespace {

// Most pairs are done in this many cells. Only the others are worth a look at their symmetries.
constexpr std::size_t kFewCells = 64;

}  // namespace

struct PrimitiveWork {
  LevelSets sets;
  std::vector<PrimitiveCell> cells;
  std::vector<PrimitiveCell> boundaries;
};

ClosestPairFinder::ClosestPairFinder() = default;
ClosestPairFinder::~ClosestPairFinder() = default;

void ClosestPairFinder::search(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                               Budget& budget) {
  if (!start(a, b, incumbent, budget)) finish_cells(a, b, incumbent, budget);
}

bool ClosestPairFinder::search_briefly(const TrimmedPatch& a, const TrimmedPatch& b,
                                       Incumbent& incumbent, Budget& budget) {
  // A pair that needs more cells waits for the upper bound that the other pairs give.
  constexpr std::size_t kBriefCellLimit = 500;
  return start(a, b, incumbent, budget) || search_cells(a, b, incumbent, budget, kBriefCellLimit);
}

bool ClosestPairFinder::start(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                              Budget& budget) {
  if (search_contact(a, b, incumbent, budget)) return true;
  if (a.is_curve() && b.is_curve() &&
      search_difference(*a.patch, *b.patch, incumbent, budget, projection_))
    return true;
  cells_.assign(1, {{whole_square(*a.patch), whole_square(*b.patch)}});
  if (search_cells(a, b, incumbent, budget, kFewCells)) return true;
  if (const auto meridians = a.patch->degrees()[1] + b.patch->degrees()[1] > 0
                                 ? common_meridians(*a.patch, *b.patch)
                                 : std::nullopt) {
    // The meridians' bound must be finer than the gap that it is to close.
    constexpr double kShareOfTolerance = 0.25;
    Incumbent apart(kShareOfTolerance * incumbent.tolerance());
    ClosestPairFinder().search({meridians->data()}, {&meridians->back()}, apart, budget);
    for (PairCell& cell : cells_) cell.lower = std::max(cell.lower, apart.lower());
  }
  return false;
}

void ClosestPairFinder::search(const Patch& a, const TrimmedPatch& b,
                               const SquaredDistanceForm& form, Incumbent& incumbent,
                               Budget& budget) {
  if (search_briefly(a, b, form, incumbent, budget)) return;
  cells_.clear();
  for (const ProjectionCell& cell : projection_.cells) cells_.push_back({{Square(), cell.square}});
  finish_cells({&a}, b, incumbent, budget);
}

bool ClosestPairFinder::search_briefly(const Patch& a, const TrimmedPatch& b,
                                       const SquaredDistanceForm& form, Incumbent& incumbent,
                                       Budget& budget) {
  project(a, b, form, incumbent, budget, projection_);
  return projection_.cells.empty();
}

bool ClosestPairFinder::search(const TrimmedPatch& a, PatchBoundary boundary,
                               const TrimmedPrimitive& b, Incumbent& incumbent, Budget& budget) {
  if (!LevelSets::can_take(*b.primitive, *a.patch)) return false;
  if (!primitive_) primitive_ = std::make_unique_for_overwrite<PrimitiveWork>();
  auto& [sets, cells, boundaries] = *primitive_;
  sets.reset(*b.primitive, *a.patch);
  // A cell that is dropped for its slope may be this much closer to the geometry than to its
  // primitive.
  incumbent.leave_to_edges(2 * b.primitive->deviation);
  PrimitiveProblem problem(a, boundary, b, sets, incumbent, boundaries);
  boundaries.assign(1, {whole_square(*a.patch)});
  cells.clear();
  while (cells.empty() && !boundaries.empty()) {
    cells.swap(boundaries);
    solver::search(problem, cells, budget);
  }
  return cells.empty();
}

bool ClosestPairFinder::search_cells(const TrimmedPatch& a, const TrimmedPatch& b,
                                     Incumbent& incumbent, Budget& budget, std::size_t limit) {
  if (!pair_) pair_ = std::make_unique<Chain>(Chain::Kind::pair);
  pair_->reset(std::array{a, b});
  ClosestPairProblem problem(*pair_, incumbent, limit);
  if (limit > kFewCells) problem.use_level_distances();
  solver::search(problem, cells_, budget);
  return cells_.empty();
}

// A continuum that no separating function fits takes a cell for every square root of the tolerance,
// so the cells are limited. Once the answer is incomplete anyway, the other patches get only enough
// cells to tighten the bounds.
void ClosestPairFinder::finish_cells(const TrimmedPatch& a, const TrimmedPatch& b,
                                     Incumbent& incumbent, Budget& budget) {
  constexpr std::size_t kCellLimit = 200'000;
  constexpr std::size_t kCellLimitWhenIncomplete = 200;
  search_cells(a, b, incumbent, budget,
               incumbent.is_complete() ? kCellLimit : kCellLimitWhenIncomplete);
  for (const PairCell& cell : cells_) incumbent.abandon(cell.lower);
}

}  // namespace rootbox::solver
