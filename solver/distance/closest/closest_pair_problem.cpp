#include "distance/closest/closest_pair_problem.hpp"

#include <algorithm>
#include <utility>

#include "interval/elementary.hpp"

namespace rootbox::solver {
namespace {

// One end of one parameter's range, on one patch.
struct Boundary {
  std::size_t bit;  // In PairCell::boundaries.

  [[nodiscard]] Axis axis() const { return {bit / 4, bit / 2 % 2}; }
  [[nodiscard]] double value() const { return static_cast<double>(bit % 2); }
};

// A boundary that the cell touches and has yet to search.
std::optional<Boundary> next_boundary(const PairCell& cell) {
  for (std::size_t bit = 0; bit < cell.boundaries.size(); ++bit) {
    const Boundary boundary{bit};
    const Interval range = cell.squares[boundary.axis().node][boundary.axis().side];
    if (cell.boundaries[bit] && range.width() > 0 && range.contains(boundary.value()))
      return boundary;
  }
  return std::nullopt;
}

// Takes the next boundary out of the cell, as a cell of one dimension less.
PairCell split_off_boundary(PairCell& cell) {
  const Boundary boundary = *next_boundary(cell);
  cell.boundaries[boundary.bit] = false;
  PairCell part = cell;
  part.scope = PairCell::Scope::whole;
  part.squares[boundary.axis().node][boundary.axis().side] = boundary.value();
  return part;
}

std::array<std::array<SideShape, 2>, 2> shapes_of(const Chain& pair) {
  std::array<std::array<SideShape, 2>, 2> shapes;
  for (const auto [node, side] : pair.axes())
    shapes[node][side] = shape_along(pair.bounds(node), side);
  return shapes;
}

}  // namespace

ClosestPairProblem::ClosestPairProblem(Chain& pair, Incumbent& incumbent, std::size_t cell_limit)
    : pair_(pair), incumbent_(incumbent), cells_left_(cell_limit) {}

void ClosestPairProblem::use_level_distances() {
  for (std::size_t i = 0; i < 2; ++i)
    level_distances_[i] = level_distance_of(pair_.patch(i), incumbent_.precision(pair_.noise()));
}

bool ClosestPairProblem::contract(PairCell& cell) {
  --cells_left_;
  if (cell.lower > incumbent_.reach()) return false;
  if (cell.scope == PairCell::Scope::whole) {
    pair_.cut(cell.squares);
    cell.lower = std::max(cell.lower, separation(pair_));
    if (cell.lower > incumbent_.reach() || !may_lie_on_faces(cell)) return false;
    if (is_affine(pair_) || may_be_stationary()) return true;
    cell.scope = PairCell::Scope::boundaries;
  }
  return next_boundary(cell).has_value();
}

bool ClosestPairProblem::certify(PairCell& cell) {
  if (cell.scope == PairCell::Scope::boundaries) return false;
  find_witness(cell);
  if (witness_.is_feasible() && witness_.length < incumbent_.upper())
    incumbent_.add(minimum_at(pair_, witness_, incumbent_));
  cell.lower = std::max(cell.lower, separation(pair_, witness_.legs[0]));
  const Convexity convexity = bound_by_convexity(cell);
  if (cell.lower > incumbent_.reach()) return true;
  if (convexity == Convexity::unproved || !is_gap_closed(cell)) return false;
  record_convex(cell, convexity);
  return true;
}

bool ClosestPairProblem::settle(PairCell& cell) {
  if (cell.scope == PairCell::Scope::boundaries) return false;
  const ScaledHessian hessian(pair_, witness_);
  const BestSeparation best = bound_by_separation(cell, hessian);
  if (cell.lower > incumbent_.reach()) return true;
  const Survey survey{hessian.level_count() > 0 ? Hessian::singular : Hessian::regular, best,
                      shapes_of(pair_)};
  if (!is_resolved(cell, survey)) {
    split_axis_ = axis_to_split(cell, survey);
    return false;
  }
  incumbent_.close(cell.lower);
  record_level(cell);
  return true;
}

// The half that holds the witness is searched first.
std::optional<PairCell> ClosestPairProblem::split(PairCell& cell) {
  if (cell.scope == PairCell::Scope::boundaries) return split_off_boundary(cell);
  const auto [node, side] = split_axis_;
  cell.start = {witness_.at[0], witness_.at[1]};
  PairCell first = cell;
  const double half = cell.squares[node][side].middle();
  const bool is_low_first = witness_.at[node][side] <= half;
  (is_low_first ? first : cell).squares[node][side].high = half;
  (is_low_first ? cell : first).squares[node][side].low = half;
  return first;
}

bool ClosestPairProblem::may_lie_on_faces(PairCell& cell) const {
  for (std::size_t i = 0; i < 2; ++i) {
    if (cell.sides[i] == Side::boundary)
      cell.sides[i] = pair_.trimmed_patch(i).locate(cell.squares[i]);
    if (cell.sides[i] == Side::outside) return false;
  }
  return true;
}

bool ClosestPairProblem::may_be_stationary() {
  pair_.enclose(bounds_);
  for (std::size_t i = 0; i < pair_.axes().size(); ++i) {
    if (!bounds_.gradient[i].contains(0)) return false;
  }
  pair_.evaluate_middle(witness_);
  return model_.emplace(pair_, witness_, bounds_).may_vanish();
}

void ClosestPairProblem::find_witness(const PairCell& cell) {
  const auto is_in_cell = [&](Axis a) {
    return pair_.range(a).contains((*cell.start)[a.node][a.side]);
  };
  for (std::size_t i = 0; i < 2; ++i) witness_.at[i] = middle(cell.squares[i]);
  if (cell.start && std::ranges::all_of(pair_.axes(), is_in_cell)) {
    for (const Axis a : pair_.axes()) witness_.at[a.node][a.side] = (*cell.start)[a.node][a.side];
  }
  pair_.evaluate(witness_);
  descend(pair_, witness_);
  const bool is_cell_inside = cell.sides[0] == Side::inside && cell.sides[1] == Side::inside;
  witness_.side = is_cell_inside || is_on_faces(pair_, witness_) ? Side::inside : Side::outside;
}

// Whether the witness is as close as any pair in the cell, to within the precision, or is a
// contact.
bool ClosestPairProblem::is_gap_closed(const PairCell& cell) const {
  return witness_.length - cell.lower <= incumbent_.precision(pair_.noise()) ||
         (witness_.is_feasible() && witness_.length <= incumbent_.tolerance());
}

// Whether the witness presses against the boundary of a trimmed patch. That boundary runs round the
// outside of the face, so a minimum along it would join places that the face keeps apart.
bool ClosestPairProblem::is_on_trimmed_patch_boundary() const {
  // The cosine between leg and tangent, above which the witness is clearly not stationary.
  constexpr double kLeastSlope = 1e-3;
  return std::ranges::any_of(pair_.axes(), [&](Axis a) {
    const Vec3& tangent = witness_.jets[a.node].first[a.side];
    return pair_.trimmed_patch(a.node).trimming != nullptr &&
           witness_.length > incumbent_.tolerance() &&
           std::abs(dot(tangent, witness_.legs[0])) >
               kLeastSlope * length(tangent) * witness_.length;
  });
}

// Raises the cell's lower bound if the distance is proved strictly convex.
ClosestPairProblem::Convexity ClosestPairProblem::bound_by_convexity(PairCell& cell) const {
  if (is_affine(pair_)) return Convexity::affine;
  const std::optional<double> fall = model_->fall_from(witness_);
  if (!fall) return Convexity::unproved;
  // The fall is that of half the squared distance.
  const Interval least =
      sqrt(square(std::max(0.0, witness_.length - 2 * pair_.noise())) - 2 * *fall);
  if (!least.is_empty()) cell.lower = std::max(cell.lower, least.low);
  return Convexity::strict;
}

// Where the distance is convex, every local minimum is as close as the witness. If the witness lies
// outside the trimming, the way to it from any pair inside leads downhill across an edge.
void ClosestPairProblem::record_convex(const PairCell& cell, Convexity convexity) {
  if (witness_.is_feasible()) {
    incumbent_.close(cell.lower);
  } else {
    // The slack is the gap between the bounds, plus the rounding of the lengths.
    incumbent_.leave_to_edges(witness_.length - cell.lower + 4 * pair_.noise());
  }
  if (convexity == Convexity::affine && ScaledHessian(pair_, witness_).level_count() > 0) {
    if (witness_.is_feasible() || !is_on_trimmed_patch_boundary()) record_level(cell);
  } else if (witness_.is_feasible()) {
    incumbent_.add(isolated_minimum(pair_, witness_, incumbent_));
  }
}

void ClosestPairProblem::record_level(const PairCell& cell) {
  LocalMinimum minimum = level_minimum(pair_, witness_, incumbent_);
  if (!witness_.is_feasible()) minimum.distance = cell.lower;
  incumbent_.add(minimum);
  if (witness_.is_feasible() && !incumbent_.has_continuum(witness_.length) &&
      lies_on_continuum(pair_, witness_, incumbent_))
    incumbent_.add_continuum(witness_.length);
}

// Raises the cell's lower bound by each radial distance that is likely to fit.
ClosestPairProblem::BestSeparation ClosestPairProblem::bound_by_separation(
    PairCell& cell, const ScaledHessian& hessian) {
  BestSeparation best{separation_by(pair_, witness_.legs[0])};
  // A side along which the function is level need never be split, which outweighs any change along
  // the other sides.
  const auto cost = [&](const Separation& bound) {
    const auto changes = [&](Axis a) {
      return bound.changes[a.node][a.side] > incumbent_.precision(pair_.noise());
    };
    return std::pair(std::ranges::count_if(pair_.axes(), changes), bound.change());
  };
  const auto try_radial = [&](const RadialDistance& radial) {
    const Separation bound = separation_by(pair_, radial);
    cell.lower = std::max(cell.lower, bound.lower);
    if (!(cost(bound) < cost(best))) return false;
    best = {bound, BestSeparation::Function::radial_distance};
    return true;
  };
  // No function separates a point better than the distance from it.
  if (level_distances_[0] && pair_.patch(0).poles().size() == 1) {
    try_radial(*level_distances_[0]);
    return best;
  }
  for (const std::optional<RadialDistance>& radial :
       {level_distances_[0], level_distances_[1], radial_}) {
    if (radial) try_radial(*radial);
  }
  if (best.change() <= incumbent_.precision(pair_.noise())) return best;
  const std::optional<RadialDistance> local = radial_distance_at(pair_, witness_, hessian);
  if (local && try_radial(*local)) radial_ = local;
  return best;
}

// Whether splitting would tell no more: the cell holds one place and its bounds are close enough,
// or the cell is too small to split.
bool ClosestPairProblem::is_resolved(const PairCell& cell, const Survey& survey) const {
  bool is_flat = true;
  bool is_indivisible = true;
  double size = 0;
  for (const Axis axis : pair_.axes()) {
    const SideShape shape = survey.shapes[axis.node][axis.side];
    is_flat = is_flat && shape.bend <= kFlat;
    is_indivisible = is_indivisible && !can_halve(pair_.range(axis));
    size += shape.length;
  }
  const double precision = incumbent_.precision(pair_.noise());
  // Two curves on level sets of one separating function may pass each other at several places.
  const bool are_curves = pair_.axes().size() == 2 && pair_.axes()[0].node != pair_.axes()[1].node;
  const bool is_level = witness_.length > precision && survey.separation.change() <= precision;
  const bool is_one_place = (is_level && (is_flat || !are_curves)) ||
                            (survey.hessian == Hessian::singular && is_flat) ||
                            size <= incumbent_.spread(witness_.length);
  const bool cannot_win = cell.lower >= incumbent_.upper() - precision && is_flat;
  const bool is_done = is_gap_closed(cell) && (witness_.is_feasible() || cannot_win);
  return (is_one_place && is_done) || is_indivisible || !(size > precision);
}

// A continuum is split across and never along. The separating function's changes tell which is
// which.
Axis ClosestPairProblem::axis_to_split(const PairCell& cell, const Survey& survey) const {
  // The changes guide the split only while they explain this share of the gap between the bounds.
  constexpr double kLeastShareOfGap = 0.25;
  const bool is_singular = survey.hessian == Hessian::singular;
  const bool follows_level_sets =
      is_singular || survey.separation.function == BestSeparation::Function::radial_distance;
  const double precision = incumbent_.precision(pair_.noise());
  const bool is_bent = std::ranges::any_of(
      pair_.axes(), [&](Axis a) { return survey.shapes[a.node][a.side].bend > kFlat; });
  const bool by_bend = is_singular && is_gap_closed(cell) && is_bent;
  // Only smaller cells get rid of a closer pair that is trimmed away.
  const bool is_trimmed_away =
      !witness_.is_feasible() && witness_.length < incumbent_.upper() - precision;
  const bool across_level_sets =
      follows_level_sets && !by_bend && !is_trimmed_away &&
      witness_.length > incumbent_.tolerance() && survey.separation.change() > precision &&
      survey.separation.change() > kLeastShareOfGap * (witness_.length - cell.lower);
  return *std::ranges::max_element(pair_.axes(), {}, [&](Axis a) {
    const SideShape& shape = survey.shapes[a.node][a.side];
    if (!can_halve(pair_.range(a))) return -1.0;
    if (across_level_sets) return survey.separation.changes[a.node][a.side];
    return by_bend ? shape.bend : shape.length;
  });
}

}  // namespace rootbox::solver
