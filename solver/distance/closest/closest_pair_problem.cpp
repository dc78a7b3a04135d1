#include "distance/closest/closest_pair_problem.hpp"

#include <algorithm>
#include <utility>

#include "interval/elementary.hpp"

namespace rootbox::solver {

PairProblem::PairProblem(Chain& pair, Standings& standings, std::size_t patience)
    : pair_(pair), standings_(standings), patience_(patience) {}

void PairProblem::use_own_gauges() {
  for (std::size_t i = 0; i < 2; ++i)
    own_gauges_[i] = own_gauge(*pair_.site(i).patch, standings_.precision(pair_.noise()));
}

bool PairProblem::contract(PairCell& cell) {
  --patience_;
  if (cell.lower > standings_.reach()) return false;
  if (!cell.is_hollowed) {
    pair_.cut(cell.squares);
    cell.lower = std::max(cell.lower, separation(pair_));
    if (cell.lower > standings_.reach() || !is_on_faces(cell)) return false;
    cell.is_hollowed = !is_affine() && !may_be_stationary();
  }
  return !cell.is_hollowed || next_rim(cell).has_value();
}

bool PairProblem::is_on_faces(PairCell& cell) const {
  for (std::size_t i = 0; i < 2; ++i) {
    if (cell.sides[i] == Side::boundary) cell.sides[i] = pair_.site(i).locate(cell.squares[i]);
    if (cell.sides[i] == Side::outside) return false;
  }
  return true;
}

bool PairProblem::is_on_faces(const Sample& sample) const {
  return pair_.site(0).holds(sample.at[0]) && pair_.site(1).holds(sample.at[1]);
}

bool PairProblem::may_be_stationary() {
  pair_.enclose(bounds_);
  for (std::size_t i = 0; i < pair_.axes().size(); ++i) {
    if (!bounds_.gradient[i].contains(0)) return false;
  }
  pair_.evaluate_middle(witness_);
  return model_.emplace(pair_, witness_, bounds_).may_vanish();
}

std::optional<std::size_t> PairProblem::next_rim(const PairCell& cell) const {
  for (std::size_t rim = 0; rim < cell.rims.size(); ++rim) {
    const Interval side = cell.squares[rim / 4][rim / 2 % 2];
    if (cell.rims[rim] && side.width() > 0 && side.contains(static_cast<double>(rim % 2)))
      return rim;
  }
  return std::nullopt;
}

// Points, segments and parallelograms, up to the noise. The distance between them is convex.
bool PairProblem::is_affine() const {
  for (std::size_t i = 0; i < 2; ++i) {
    const Patch& patch = *pair_.site(i).patch;
    const std::span<const Pole> p = patch.poles();
    if (patch.is_rational() || patch.degrees()[0] > 1 || patch.degrees()[1] > 1) return false;
    if (p.size() == 4 && length((p[3] - p[2] - p[1] + p[0]).weighted()) > pair_.noise())
      return false;
  }
  return true;
}

void PairProblem::find_witness(const PairCell& cell) {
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

bool PairProblem::is_closed(const PairCell& cell) const {
  return witness_.length - cell.lower <= standings_.precision(pair_.noise()) ||
         (is_witnessed_ && witness_.length <= standings_.tolerance());
}

// Whether the witness presses against the rim of a trimmed patch. That runs round the face, and
// would join places that the face does not.
bool PairProblem::is_on_a_trimmed_rim() const {
  constexpr double kLeastSlope = 1e-3;
  return std::ranges::any_of(pair_.axes(), [&](Axis a) {
    const Vec3& tangent = witness_.jets[a.site].first[a.side];
    return pair_.site(a.site).trimming != nullptr && witness_.length > standings_.tolerance() &&
           std::abs(dot(tangent, witness_.legs[0])) >
               kLeastSlope * length(tangent) * witness_.length;
  });
}

// Where the distance is convex, the closest pair found is the only one. If that lies outside the
// trimming, the way to it from any pair inside leads downhill across an edge.
bool PairProblem::certify(PairCell& cell) {
  if (cell.is_hollowed) return false;
  find_witness(cell);
  if (is_witnessed_ && witness_.length < standings_.upper()) standings_.add(hollow_at(witness_));
  cell.lower = std::max(cell.lower, separation(pair_, witness_.legs[0]));
  const std::optional<double> fall = is_affine() ? std::nullopt : model_->fall_from(witness_);
  if (fall) {
    const Interval least =
        sqrt(square(std::max(0.0, witness_.length - 2 * pair_.noise())) - 2 * *fall);
    if (!least.is_empty()) cell.lower = std::max(cell.lower, least.low);
  }
  if (cell.lower > standings_.reach()) return true;
  if (!(fall || is_affine()) || !is_closed(cell)) return false;
  if (is_witnessed_) {
    standings_.close(cell.lower);
  } else {
    standings_.leave_to_edges(witness_.length - cell.lower + 4 * pair_.noise());
  }
  if (!fall && Stiffness(pair_, witness_).level_count() > 0) {
    if (is_witnessed_ || !is_on_a_trimmed_rim()) record_level(cell);
  } else if (is_witnessed_) {
    record_isolated(cell);
  }
  return true;
}

void PairProblem::read_gauges(PairCell& cell, const Stiffness& stiffness) {
  reading_ = read_gauge(pair_, witness_.legs[0]);
  follows_gauge_ = is_singular_;
  // A side along which a gauge is level need never be split, which outweighs any change across it.
  const auto cost = [&](const Reading& reading) {
    const auto changes = [&](Axis a) {
      return reading.changes[a.site][a.side] > standings_.precision(pair_.noise());
    };
    return std::pair(std::ranges::count_if(pair_.axes(), changes), reading.change());
  };
  const auto is_better = [&](const RoundGauge& gauge) {
    const Reading reading = read_gauge(pair_, gauge);
    cell.lower = std::max(cell.lower, reading.lower);
    if (!(cost(reading) < cost(reading_))) return false;
    reading_ = reading;
    follows_gauge_ = true;
    return true;
  };
  for (const std::optional<RoundGauge>& gauge : {own_gauges_[0], own_gauges_[1], gauge_}) {
    if (gauge) is_better(*gauge);
  }
  if (reading_.change() <= standings_.precision(pair_.noise())) return;
  const std::optional<RoundGauge> local = gauge_at(pair_, witness_, stiffness);
  if (local && is_better(*local)) gauge_ = local;
}

bool PairProblem::settle(PairCell& cell) {
  if (cell.is_hollowed) return false;
  const Stiffness stiffness(pair_, witness_);
  is_singular_ = stiffness.level_count() > 0;
  read_gauges(cell, stiffness);
  if (cell.lower > standings_.reach()) return true;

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
  const double precision = standings_.precision(pair_.noise());
  // Two curves on level sets of one gauge may pass each other at several places.
  const bool are_curves = pair_.axes().size() == 2 && pair_.axes()[0].site != pair_.axes()[1].site;
  const bool is_level = witness_.length > precision && reading_.change() <= precision;
  const bool is_one_place = (is_level && (is_flat || !are_curves)) || (is_singular_ && is_flat) ||
                            size <= standings_.spread(witness_.length);
  const bool cannot_win = cell.lower >= standings_.upper() - precision && is_flat;
  const bool is_done = is_closed(cell) && (is_witnessed_ || cannot_win);
  if (!(is_one_place && is_done) && !is_final && size > precision) return false;
  standings_.close(cell.lower);
  record_level(cell);
  return true;
}

Hollow PairProblem::hollow_at(const Sample& sample) const {
  Hollow hollow{{sample.at[0], sample.at[1]},
                {pair_.point(sample, 0), pair_.point(sample, 1)},
                {},
                cross(sample.jets[1].first[0], sample.jets[1].first[1]),
                sample.length};
  for (std::size_t i = 0; i < 2; ++i) {
    hollow.extents[i] = widened(box_of(hollow.points[i]), standings_.spread(sample.length));
    hollow.footprints[i].plate = {hollow.points[i], {}, standings_.spread(sample.length)};
  }
  return hollow;
}

// The hollow reaches as far as the Hessian lets the distance stay within the tolerance.
void PairProblem::record_isolated(const PairCell& cell) {
  Hollow hollow = hollow_at(witness_);
  const Stiffness stiffness(pair_, witness_);
  std::array<Parameters, 2> steps{};
  for (std::size_t i = 0; i < pair_.axes().size(); ++i) {
    const auto [site, side] = pair_.axes()[i];
    double softness = 0;
    for (std::size_t k = 0; k < stiffness.spectrum.size; ++k) {
      const double share = stiffness.spectrum.vectors[k][i];
      softness += share * share / std::max(std::abs(stiffness.spectrum.values[k]), stiffness.floor);
    }
    const double step = steps[site][side] =
        std::min(cell.squares[site][side].width(),
                 standings_.spread(witness_.length) * std::sqrt(softness) * stiffness.scales[i]);
    hollow.extents[site] =
        hollow.extents[site] + Interval(-step, step) * box_of(witness_.jets[site].first[side]);
  }
  for (std::size_t i = 0; i < 2; ++i) {
    hollow.footprints[i] =
        Footprint::of_valley(*pair_.site(i).patch, hollow.points[i], witness_.jets[i].first,
                             steps[i], standings_.spread(witness_.length));
  }
  standings_.add(hollow);
}

void PairProblem::record_level(const PairCell& cell) {
  Hollow hollow = hollow_at(witness_);
  hollow.is_witnessed = is_witnessed_;
  const double spread = standings_.spread(witness_.length);
  // Each point has its partner in the other cell. Between flats, all closest pairs have one leg.
  const Box3 leg = is_affine() ? box_of(witness_.legs[0]) : widened(Box3{}, witness_.length);
  std::array<Footprint, 2>& footprints = hollow.footprints;
  for (std::size_t i = 0; i < 2; ++i) {
    footprints[i] =
        Footprint::of_cell(*pair_.site(i).patch, cell.squares[i], spread + pair_.noise());
    const Box3 own = widened(pair_.extent(i), spread);
    const Box3 near = widened(pair_.extent(1 - i) + (i == 0 ? -leg : leg), spread);
    hollow.extents[i] = {intersection(own.x, near.x), intersection(own.y, near.y),
                         intersection(own.z, near.z)};
  }
  if (is_affine()) {
    const auto size = [](const Plate& p) { return length(p.along[0]) + length(p.along[1]); };
    const std::size_t larger = size(footprints[0].plate) > size(footprints[1].plate) ? 0 : 1;
    Plate moved = footprints[1 - larger].plate;
    moved.centre = moved.centre + (larger == 0 ? -1.0 : 1.0) * witness_.legs[0];
    footprints[larger] = {moved};
  }
  if (!is_witnessed_) hollow.distance = cell.lower;
  standings_.add(hollow);
  if (is_witnessed_ && !standings_.has_continuum(witness_.length)) probe_continuum();
}

// A descent does not move along a continuum, so from the cells' corners it ends elsewhere on one.
void PairProblem::probe_continuum() {
  const double size = pair_.site(0).patch->size() + pair_.site(1).patch->size();
  const double far = 4 * standings_.spread(witness_.length + 1e-3 * size);
  Sample probe = witness_;
  for (const double share : {0.0, 1.0, 0.3}) {
    for (const Axis a : pair_.axes())
      probe.at[a.site][a.side] = std::lerp(pair_.range(a).low, pair_.range(a).high, share);
    pair_.evaluate(probe);
    descend(pair_, probe);
    const auto moved = [&](std::size_t i) {
      return length(probe.jets[i].point - witness_.jets[i].point);
    };
    const double sameness = std::max(standings_.tolerance() / 100, 4 * pair_.noise());
    if (std::abs(probe.length - witness_.length) <= sameness &&
        std::max(moved(0), moved(1)) > far && is_on_faces(probe)) {
      return standings_.add_continuum(witness_.length);
    }
  }
}

// A continuum is split across and never along, which the gauge's changes tell apart.
Axis PairProblem::axis_to_split(const PairCell& cell) const {
  const double precision = standings_.precision(pair_.noise());
  const bool is_bent = std::ranges::any_of(
      pair_.axes(), [&](Axis a) { return shapes_[a.site][a.side].bend > kFlat; });
  const bool by_bend = is_singular_ && is_closed(cell) && is_bent;
  // Only smaller cells get rid of a closer pair that is trimmed away.
  const bool is_trimmed_away = !is_witnessed_ && witness_.length < standings_.upper() - precision;
  const bool by_gauge = follows_gauge_ && !by_bend && !is_trimmed_away &&
                        witness_.length > standings_.tolerance() && reading_.change() > precision &&
                        reading_.change() > (witness_.length - cell.lower) / 4;
  return *std::ranges::max_element(pair_.axes(), {}, [&](Axis a) {
    const SideShape& shape = shapes_[a.site][a.side];
    if (!can_halve(pair_.range(a))) return -1.0;
    if (by_gauge) return reading_.changes[a.site][a.side];
    return by_bend ? shape.bend : shape.length;
  });
}

std::optional<PairCell> PairProblem::split(PairCell& cell) {
  if (cell.is_hollowed) {
    const std::size_t rim = *next_rim(cell);
    cell.rims[rim] = false;
    PairCell part = cell;
    part.is_hollowed = false;
    part.squares[rim / 4][rim / 2 % 2] = static_cast<double>(rim % 2);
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
