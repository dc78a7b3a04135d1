#include "reduction/reduction.hpp"

#include <utility>

#include "limits/interruption.hpp"
#include "search/bisection.hpp"

namespace rootbox::solver {
namespace {

// Fewer unknowns are cheap to bisect. With more, one dense step outlasts a time limit's grace.
constexpr std::size_t kLeastUnknowns = 16;
constexpr std::size_t kMostUnknowns = 200;
constexpr std::size_t kMostFactors = 1000;
// In one equation. `padded` must cover a sum with a term for each.
constexpr std::size_t kMostProducts = 10'000;
// Reduced coordinates that are cut into this many slices each must determine the unknowns.
constexpr double kMostSlices = 32;
// A cell is small once no unknown has more than this share of its width.
constexpr double kSmallShare = 0x1p-20;

}  // namespace

Reduction::Reduction(const Tape& tape, QuadraticSystem system, NearKernel kernel, Box factors,
                     double tolerance)
    : unknowns_(tape.unknowns),
      system_(std::move(system)),
      kernel_(std::move(kernel)),
      whole_{std::move(factors), {}},
      tolerance_(tolerance) {
  unknowns_.resize(tape.own_count);
  for (std::size_t j = 0; j < kernel_.dimension; ++j)
    whole_.coordinates.push_back(reduced_coordinate(kernel_, j, whole_.factors));
}

std::shared_ptr<const Reduction> Reduction::of(const Tape& tape, const Box& box, double tolerance,
                                               Budget& budget) {
  if (tape.own_count < kLeastUnknowns || tape.own_count > kMostUnknowns) return nullptr;
  std::optional<QuadraticSystem> system = QuadraticSystem::of(tape, box);
  if (!system || system->factors.size() > kMostFactors) return nullptr;
  if (std::ranges::any_of(system->equations, [](const auto& equation) {
        return equation.products.size() > kMostProducts;
      }))
    return nullptr;
  Box factors;
  for (std::size_t i = 0; i < tape.own_count; ++i) factors.push_back(box[tape.unknowns[i]]);
  for (const AffineForm& factor : std::span(system->factors).subspan(tape.own_count))
    factors.push_back(factor.range_on(factors));
  if (!is_bounded(factors)) return nullptr;
  std::optional<NearKernel> kernel = near_kernel(*system, factors);
  if (!kernel) return nullptr;
  auto reduction = std::make_shared<const Reduction>(tape, std::move(*system), std::move(*kernel),
                                                     std::move(factors), tolerance);

  // The slices in the middle are tried, since the cell's bounds help least there.
  constexpr double kConvergedShare = 0.25;
  constexpr double kStalledRatio = 0.98;
  ReducedCell trial = reduction->whole();
  if (!is_bounded(trial.coordinates)) return nullptr;
  for (Interval& side : trial.coordinates)
    side = widened(side.middle(), side.radius() / kMostSlices);
  for (double before = 1;;) {
    if (!reduction->contract(trial, budget)) return reduction;
    const double share = reduction->mean_share(trial);
    if (share < kConvergedShare) return reduction;
    if (!(share < kStalledRatio * std::exchange(before, share))) return nullptr;
  }
}

double Reduction::mean_share(const ReducedCell& cell) const {
  double sum = 0;
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    sum += cell.factors[i].width() / padded(whole_.factors[i].width());
  return sum / static_cast<double>(unknowns_.size());
}

Entry<double> Reduction::widest_unknown(const ReducedCell& cell) const {
  Entry<double> widest;
  for (Index i = 0; i < unknowns_.size(); ++i) {
    const double share = cell.factors[i].width() / padded(whole_.factors[i].width());
    if (share > widest.value && can_split(cell.factors[i], tolerance_)) widest = {i, share};
  }
  return widest;
}

bool Reduction::contract(ReducedCell& cell, Budget& budget) const {
  constexpr int kMostSteps = 6;
  constexpr double kSteadyRatio = 0.9;  // A step that leaves more of the widths is the last.
  const std::size_t n = unknowns_.size();
  const std::size_t work = n * n * n / 2 + 16 * n * cell.factors.size();  // In rough nanoseconds.
  for (int step = 0; step < kMostSteps; ++step) {
    interruption_point(work);
    budget.charge(static_cast<double>(work));
    const double before = mean_share(cell);
    if (!bordered_newton_step(system_, kernel_, cell)) return false;
    if (mean_share(cell) > kSteadyRatio * before) break;
  }
  return true;
}

void Reduction::store(const ReducedCell& cell, Box& box) const {
  for (std::size_t i = 0; i < unknowns_.size(); ++i) box[unknowns_[i]] = cell.factors[i];
}

bool Reduction::is_small(const ReducedCell& cell) const {
  return widest_unknown(cell).value < kSmallShare;
}

// Where narrow coordinates do not determine the unknowns after all, an unknown is bisected.
ReducedCell Reduction::split(ReducedCell& cell) const {
  const auto [unknown, share] = widest_unknown(cell);
  const auto j = static_cast<std::size_t>(
      std::ranges::max_element(cell.coordinates, {}, &Interval::width) - cell.coordinates.begin());
  const bool is_coordinate =
      can_split(cell.coordinates[j], share * whole_.coordinates[j].width() / kMostSlices);
  ReducedCell other = cell;
  Interval& upper = is_coordinate ? cell.coordinates[j] : cell.factors[unknown];
  Interval& lower = is_coordinate ? other.coordinates[j] : other.factors[unknown];
  lower.high = upper.low = split_point(upper);
  return other;
}

}  // namespace rootbox::solver
