#include "distance/closest/closest_pair_finder.hpp"

#include "distance/bounds/meridian.hpp"
#include "distance/closest/closest_pair_problem.hpp"
#include "distance/closest/difference.hpp"
#include "search/branch_and_prune.hpp"

namespace rootbox::solver {
namespace {

// Most pairs are done in this many cells. Only the others are worth a look at their symmetries.
constexpr std::size_t kFewCells = 64;

}  // namespace

NearestFinder::NearestFinder() = default;
NearestFinder::~NearestFinder() = default;

void NearestFinder::search(const Site& a, const Site& b, Standings& standings, Budget& budget) {
  if (!start(a, b, standings, budget)) finish_cells(a, b, standings, budget);
}

bool NearestFinder::search_briefly(const Site& a, const Site& b, Standings& standings,
                                   Budget& budget) {
  constexpr std::size_t kLittlePatience = 500;
  return start(a, b, standings, budget) || search_cells(a, b, standings, budget, kLittlePatience);
}

bool NearestFinder::start(const Site& a, const Site& b, Standings& standings, Budget& budget) {
  const auto is_curve = [](const Site& site) {
    return site.patch->degrees()[0] > 0 && site.patch->degrees()[1] == 0;
  };
  if (is_curve(a) && is_curve(b) &&
      search_difference(*a.patch, *b.patch, standings, budget, projection_))
    return true;
  cells_.assign(1, {{whole_square(*a.patch), whole_square(*b.patch)}});
  if (search_cells(a, b, standings, budget, kFewCells)) return true;
  if (const auto meridians = a.patch->degrees()[1] + b.patch->degrees()[1] > 0
                                 ? common_meridians(*a.patch, *b.patch)
                                 : std::nullopt) {
    Standings apart(standings.tolerance() / 4);
    NearestFinder().search({meridians->data()}, {&meridians->back()}, apart, budget);
    for (PairCell& cell : cells_) cell.lower = std::max(cell.lower, apart.lower());
  }
  return false;
}

void NearestFinder::search(const Patch& a, const Site& b, const DistanceForm& form,
                           Standings& standings, Budget& budget) {
  project(a, b, form, standings, budget, projection_);
  if (projection_.cells.empty()) return;
  cells_.clear();
  for (const ProjectionCell& cell : projection_.cells) cells_.push_back({{Square(), cell.square}});
  finish_cells({&a}, b, standings, budget);
}

bool NearestFinder::search_cells(const Site& a, const Site& b, Standings& standings, Budget& budget,
                                 std::size_t patience) {
  if (!pair_) pair_ = std::make_unique<Chain>(Chain::Kind::pair);
  pair_->reset(std::array{a, b});
  PairProblem problem(*pair_, standings, patience);
  if (patience > kFewCells) problem.use_own_gauges();
  solver::search(problem, cells_, budget);
  return cells_.empty();
}

// A continuum that no gauge fits takes a cell for every square root of the tolerance. Once the
// answer is incomplete anyway, the other patches get only enough to tighten the bounds.
void NearestFinder::finish_cells(const Site& a, const Site& b, Standings& standings,
                                 Budget& budget) {
  constexpr std::size_t kPatience = 200'000;
  constexpr std::size_t kPatienceWhenIncomplete = 200;
  search_cells(a, b, standings, budget,
               standings.is_complete() ? kPatience : kPatienceWhenIncomplete);
  for (const PairCell& cell : cells_) standings.abandon(cell.lower);
}

}  // namespace rootbox::solver
