#include "distance/closest/closest_pair_problem.hpp"

#include <algorithm>
#include <utility>

#include "interval/elementary.hpp"

namespace rootbox::solver {

ClosestPairProblem::ClosestPairProblem(Chain& pair, Incumbent& incumbent, std::size_t limit)
    : pair_(pair), incumbent_(incumbent), limit_(limit) {}

void ClosestPairProblem::use_level_distances() {
  for (std::size_t i = 0; i < 2; ++i)
    level_distances_[i] =
        level_distance_of(*pair_.site(i).patch, incumbent_.precision(pair_.noise()));
}

bool ClosestPairProblem::contract(PairCell& cell) {
  --limit_;
  if (cell.lower > incumbent_.reach()) return false;
  if (!cell.is_boundary_only) {
    pair_.cut(cell.squares);
    cell.lower = std::max(cell.lower, separation(pair_));
    if (cell.lower > incumbent_.reach() || !is_on_faces(cell)) return false;
    cell.is_boundary_only = !is_affine() && !may_be_stationary();
  }
  return !cell.is_boundary_only || next_boundary(cell).has_value();
}

bool ClosestPairProblem::is_on_faces(PairCell& cell) const {
  for (std::size_t i = 0; i < 2; ++i) {
    if (cell.sides[i] == Side::boundary) cell.sides[i] = pair_.site(i).locate(cell.squares[i]);
    if (cell.sides[i] == Side::outside) return false;
  }
  return true;
}

bool ClosestPairProblem::is_on_faces(const Sample& sample) const {
  return pair_.site(0).holds(sample.at[0]) && pair_.site(1).holds(sample.at[1]);
}

bool ClosestPairProblem::may_be_stationary() {
  pair_.enclose(bounds_);
  for (std::size_t i = 0; i < pair_.axes().size(); ++i) {
    if (!bounds_.gradient[i].contains(0)) return false;
  }
  pair_.evaluate_middle(witness_);
  return model_.emplace(pair_, witness_, bounds_).may_vanish();
}

std::optional<std::size_t> ClosestPairProblem::next_boundary(const PairCell& cell) const {
  for (std::size_t boundary = 0; boundary < cell.boundaries.size(); ++boundary) {
    const Interval side = cell.squares[boundary / 4][boundary / 2 % 2];
    if (cell.boundaries[boundary] && side.width() > 0 &&
        side.contains(static_cast<double>(boundary % 2)))
      return boundary;
  }
  return std::nullopt;
}

// Points, segments and parallelograms, up to the noise. The distance between them is convex.
bool ClosestPairProblem::is_affine() const {
  for (std::size_t i = 0; i < 2; ++i) {
    const Patch& patch = *pair_.site(i).patch;
    const std::span<const Pole> p = patch.poles();
    if (patch.is_rational() || patch.degrees()[0] > 1 || patch.degrees()[1] > 1) return false;
    if (p.size() == 4 && length((p[3] - p[2] - p[1] + p[0]).weighted()) > pair_.noise())
      return false;
  }
  return true;
}

void ClosestPairProblem::find_witness(const PairCell& cell) {
  const auto is_in_cell = [&](Axis a) {
    return pair_.range(a).contains((*cell.start)[a.site][a.side]);
  };
  for (std::size_t i = 0; i < 2; ++i) witness_.at[i] = middle(cell.squares[i]);
  if (cell.start && std::ranges::all_of(pair_.axes(), is_in_cell)) {
    for (const Axis a : pair_.axes()) witness_.at[a.site][a.side] = (*cell.start)[a.site][a.side];
  }
  pair_.evaluate(witness_);
  descend(pair_, witness_);
  is_witnessed_ =
      (cell.sides[0] == Side::inside && cell.sides[1] == Side::inside) || is_on_faces(witness_);
}

bool ClosestPairProblem::is_closed(const PairCell& cell) const {
  return witness_.length - cell.lower <= incumbent_.precision(pair_.noise()) ||
         (is_witnessed_ && witness_.length <= incumbent_.tolerance());
}

// Whether the witness presses against the rim of a trimmed patch. That runs round the face, and
// would join places that the face does not.
bool ClosestPairProblem::is_on_trimmed_patch_boundary() const {
  constexpr double kLeastSlope = 1e-3;
  return std::ranges::any_of(pair_.axes(), [&](Axis a) {
    const Vec3& tangent = witness_.jets[a.site].first[a.side];
    return pair_.site(a.site).trimming != nullptr && witness_.length > incumbent_.tolerance() &&
           std::abs(dot(tangent, witness_.legs[0])) >
               kLeastSlope * length(tangent) * witness_.length;
  });
}

// Where the distance is convex, the closest pair found is the only one. If that lies outside the
// trimming, the way to it from any pair inside leads downhill across an edge.
bool ClosestPairProblem::certify(PairCell& cell) {
  if (cell.is_boundary_only) return false;
  find_witness(cell);
  if (is_witnessed_ && witness_.length < incumbent_.upper()) incumbent_.add(minimum_at(witness_));
  cell.lower = std::max(cell.lower, separation(pair_, witness_.legs[0]));
  const std::optional<double> fall = is_affine() ? std::nullopt : model_->fall_from(witness_);
  if (fall) {
    const Interval least =
        sqrt(square(std::max(0.0, witness_.length - 2 * pair_.noise())) - 2 * *fall);
    if (!least.is_empty()) cell.lower = std::max(cell.lower, least.low);
  }
  if (cell.lower > incumbent_.reach()) return true;
  if (!(fall || is_affine()) || !is_closed(cell)) return false;
  if (is_witnessed_) {
    incumbent_.close(cell.lower);
  } else {
    incumbent_.leave_to_edges(witness_.length - cell.lower + 4 * pair_.noise());
  }
  if (!fall && ScaledHessian(pair_, witness_).level_count() > 0) {
    if (is_witnessed_ || !is_on_trimmed_patch_boundary()) record_level(cell);
  } else if (is_witnessed_) {
    record_isolated(cell);
  }
  return true;
}

void ClosestPairProblem::bound_by_separation(PairCell& cell, const ScaledHessian& hessian) {
  separation_ = separation_by(pair_, witness_.legs[0]);
  follows_level_sets_ = is_singular_;
  // A side along which a gauge is level need never be split, which outweighs any change across it.
  const auto cost = [&](const Separation& bound) {
    const auto changes = [&](Axis a) {
      return bound.changes[a.site][a.side] > incumbent_.precision(pair_.noise());
    };
    return std::pair(std::ranges::count_if(pair_.axes(), changes), bound.change());
  };
  const auto is_better = [&](const RadialDistance& radial) {
    const Separation bound = separation_by(pair_, radial);
    cell.lower = std::max(cell.lower, bound.lower);
    if (!(cost(bound) < cost(separation_))) return false;
    separation_ = bound;
    follows_level_sets_ = true;
    return true;
  };
  for (const std::optional<RadialDistance>& radial :
       {level_distances_[0], level_distances_[1], radial_}) {
    if (radial) is_better(*radial);
  }
  if (separation_.change() <= incumbent_.precision(pair_.noise())) return;
  const std::optional<RadialDistance> local = radial_distance_at(pair_, witness_, hessian);
  if (local && is_better(*local)) radial_ = local;
}

bool ClosestPairProblem::settle(PairCell& cell) {
  if (cell.is_boundary_only) return false;
  const ScaledHessian hessian(pair_, witness_);
  is_singular_ = hessian.level_count() > 0;
  bound_by_separation(cell, hessian);
  if (cell.lower > incumbent_.reach()) return true;

  bool is_flat = true;
  bool is_final = true;
  double size = 0;
  for (const Axis axis : pair_.axes()) {
    const SideShape shape = shapes_[axis.site][axis.side] =
        shape_along(pair_.bounds(axis.site), axis.side);
    is_flat = is_flat && shape.bend <= kFlat;
    is_final = is_final && !can_halve(pair_.range(axis));
    size += shape.length;
  }
  const double precision = incumbent_.precision(pair_.noise());
  // Two curves on level sets of one gauge may pass each other at several places.
  const bool are_curves = pair_.axes().size() == 2 && pair_.axes()[0].site != pair_.axes()[1].site;
  const bool is_level = witness_.length > precision && separation_.change() <= precision;
  const bool is_one_place = (is_level && (is_flat || !are_curves)) || (is_singular_ && is_flat) ||
                            size <= incumbent_.spread(witness_.length);
  const bool cannot_win = cell.lower >= incumbent_.upper() - precision && is_flat;
  const bool is_done = is_closed(cell) && (is_witnessed_ || cannot_win);
  if (!(is_one_place && is_done) && !is_final && size > precision) return false;
  incumbent_.close(cell.lower);
  record_level(cell);
  return true;
}

LocalMinimum ClosestPairProblem::minimum_at(const Sample& sample) const {
  LocalMinimum minimum{{sample.at[0], sample.at[1]},
                       {pair_.point(sample, 0), pair_.point(sample, 1)},
                       {},
                       cross(sample.jets[1].first[0], sample.jets[1].first[1]),
                       sample.length};
  for (std::size_t i = 0; i < 2; ++i) {
    minimum.extents[i] = widened(box_of(minimum.points[i]), incumbent_.spread(sample.length));
    minimum.neighbourhoods[i].box = {minimum.points[i], {}, incumbent_.spread(sample.length)};
  }
  return minimum;
}

// The hollow reaches as far as the Hessian lets the distance stay within the tolerance.
void ClosestPairProblem::record_isolated(const PairCell& cell) {
  LocalMinimum minimum = minimum_at(witness_);
  const ScaledHessian hessian(pair_, witness_);
  std::array<Parameters, 2> steps{};
  for (std::size_t i = 0; i < pair_.axes().size(); ++i) {
    const auto [site, side] = pair_.axes()[i];
    double softness = 0;
    for (std::size_t k = 0; k < hessian.eigensystem.size; ++k) {
      const double share = hessian.eigensystem.vectors[k][i];
      softness += share * share / std::max(std::abs(hessian.eigensystem.values[k]), hessian.floor);
    }
    const double step = steps[site][side] =
        std::min(cell.squares[site][side].width(),
                 incumbent_.spread(witness_.length) * std::sqrt(softness) * hessian.scales[i]);
    minimum.extents[site] =
        minimum.extents[site] + Interval(-step, step) * box_of(witness_.jets[site].first[side]);
  }
  for (std::size_t i = 0; i < 2; ++i) {
    minimum.neighbourhoods[i] =
        Neighbourhood::of_valley(*pair_.site(i).patch, minimum.points[i], witness_.jets[i].first,
                                 steps[i], incumbent_.spread(witness_.length));
  }
  incumbent_.add(minimum);
}

void ClosestPairProblem::record_level(const PairCell& cell) {
  LocalMinimum minimum = minimum_at(witness_);
  minimum.is_witnessed = is_witnessed_;
  const double spread = incumbent_.spread(witness_.length);
  // Each point has its partner in the other cell. Between flats, all closest pairs have one leg.
  const Box3 leg = is_affine() ? box_of(witness_.legs[0]) : widened(Box3{}, witness_.length);
  std::array<Neighbourhood, 2>& neighbourhoods = minimum.neighbourhoods;
  for (std::size_t i = 0; i < 2; ++i) {
    neighbourhoods[i] =
        Neighbourhood::of_cell(*pair_.site(i).patch, cell.squares[i], spread + pair_.noise());
    const Box3 own = widened(pair_.extent(i), spread);
    const Box3 near = widened(pair_.extent(1 - i) + (i == 0 ? -leg : leg), spread);
    minimum.extents[i] = {intersection(own.x, near.x), intersection(own.y, near.y),
                          intersection(own.z, near.z)};
  }
  if (is_affine()) {
    const auto size = [](const OrientedBox& p) { return length(p.along[0]) + length(p.along[1]); };
    const std::size_t larger = size(neighbourhoods[0].box) > size(neighbourhoods[1].box) ? 0 : 1;
    OrientedBox moved = neighbourhoods[1 - larger].box;
    moved.centre = moved.centre + (larger == 0 ? -1.0 : 1.0) * witness_.legs[0];
    neighbourhoods[larger] = {moved};
  }
  if (!is_witnessed_) minimum.distance = cell.lower;
  incumbent_.add(minimum);
  if (is_witnessed_ && !incumbent_.has_continuum(witness_.length)) probe_continuum();
}

// A descent does not move along a continuum, so from the cells' corners it ends elsewhere on one.
void ClosestPairProblem::probe_continuum() {
  const double size = pair_.site(0).patch->size() + pair_.site(1).patch->size();
  const double far = 4 * incumbent_.spread(witness_.length + 1e-3 * size);
  Sample probe = witness_;
  for (const double share : {0.0, 1.0, 0.3}) {
    for (const Axis a : pair_.axes())
      probe.at[a.site][a.side] = std::lerp(pair_.range(a).low, pair_.range(a).high, share);
    pair_.evaluate(probe);
    descend(pair_, probe);
    const auto moved = [&](std::size_t i) {
      return length(probe.jets[i].point - witness_.jets[i].point);
    };
    const double sameness = std::max(incumbent_.tolerance() / 100, 4 * pair_.noise());
    if (std::abs(probe.length - witness_.length) <= sameness &&
        std::max(moved(0), moved(1)) > far && is_on_faces(probe)) {
      return incumbent_.add_continuum(witness_.length);
    }
  }
}

// A continuum is split across and never along, which the gauge's changes tell apart.
Axis ClosestPairProblem::axis_to_split(const PairCell& cell) const {
  const double precision = incumbent_.precision(pair_.noise());
  const bool is_bent = std::ranges::any_of(
      pair_.axes(), [&](Axis a) { return shapes_[a.site][a.side].bend > kFlat; });
  const bool by_bend = is_singular_ && is_closed(cell) && is_bent;
  // Only smaller cells get rid of a closer pair that is trimmed away.
  const bool is_trimmed_away = !is_witnessed_ && witness_.length < incumbent_.upper() - precision;
  const bool across_level_sets = follows_level_sets_ && !by_bend && !is_trimmed_away &&
                                 witness_.length > incumbent_.tolerance() &&
                                 separation_.change() > precision &&
                                 separation_.change() > (witness_.length - cell.lower) / 4;
  return *std::ranges::max_element(pair_.axes(), {}, [&](Axis a) {
    const SideShape& shape = shapes_[a.site][a.side];
    if (!can_halve(pair_.range(a))) return -1.0;
    if (across_level_sets) return separation_.changes[a.site][a.side];
    return by_bend ? shape.bend : shape.length;
  });
}

std::optional<PairCell> ClosestPairProblem::split(PairCell& cell) {
  if (cell.is_boundary_only) {
    const std::size_t boundary = *next_boundary(cell);
    cell.boundaries[boundary] = false;
    PairCell part = cell;
    part.is_boundary_only = false;
    part.squares[boundary / 4][boundary / 2 % 2] = static_cast<double>(boundary % 2);
    return part;
  }
  const auto [site, side] = axis_to_split(cell);

  cell.start = {witness_.at[0], witness_.at[1]};
  PairCell first = cell;
  const double half = cell.squares[site][side].middle();
  const bool is_low_first = witness_.at[site][side] <= half;
  (is_low_first ? first : cell).squares[site][side].high = half;
  (is_low_first ? cell : first).squares[site][side].low = half;
  return first;
}

}  // namespace rootbox::solver
