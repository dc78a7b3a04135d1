#include "distance/closest/primitive_problem.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::solver {
namespace {

// A valley that follows no parameter line takes more, and is left to the search of two patches.
constexpr std::size_t kCellLimit = 10'000;
// In tolerances. A cell that changes less is never dropped for its slope, since it may join two
// minima that are within the tolerance of each other into one place.
constexpr double kLeastDroppedChange = 64;

bool has_sign(Interval range) { return range.low > 0 || range.high < 0; }

}  // namespace

PrimitiveProblem::PrimitiveProblem(const TrimmedPatch& patch, PatchBoundary boundary,
                                   const TrimmedPrimitive& target, LevelSets& sets,
                                   Incumbent& incumbent, std::vector<PrimitiveCell>& later)
    : patch_(patch),
      boundary_(boundary),
      target_(target),
      sets_(sets),
      incumbent_(incumbent),
      later_(later),
      precision_(incumbent.precision(sets.noise() - target.primitive->deviation) +
                 2 * target.primitive->deviation),
      recorder_(patch, target, sets, incumbent, precision_),
      cells_left_(kCellLimit) {}

bool PrimitiveProblem::contract(PrimitiveCell& cell) {
  --cells_left_;
  lowest_.reset();
  sets_.cut(cell.square);
  distances_ = sets_.distances();
  if (distances_.mignitude() > incumbent_.reach()) return false;
  if (cell.sides[1] == Side::boundary) cell.sides[1] = target_.locate(sets_.feet());
  if (cell.sides[1] == Side::outside) return false;
  if (cell.sides[0] == Side::boundary) cell.sides[0] = patch_.locate(cell.square);
  if (cell.sides[0] == Side::outside) return false;
  sign_ = distances_.middle() < 0 ? -1 : 1;
  return is_level() || !has_minima_only_on_boundary(cell);
}

bool PrimitiveProblem::is_level() const {
  return distances_.width() <= precision_ || distances_.magnitude() <= incumbent_.tolerance() ||
         (distances_.mignitude() >= incumbent_.upper() - precision_ &&
          distances_.magnitude() <= incumbent_.upper() + precision_);
}

// A cell has no minimum inside if the distance is monotone or concave along some axis.
bool PrimitiveProblem::has_minima_only_on_boundary(const PrimitiveCell& cell) {
  derivatives_ = {};
  sets_.bound_first_derivatives(derivatives_);
  variation_ = sets_.variation();
  const bool has_no_zero = has_sign(distances_) || !target_.primitive->is_surface();
  const auto may_drop_along = [&](std::size_t axis) {
    return has_no_zero && variation_.along[axis] > kLeastDroppedChange * incumbent_.tolerance();
  };
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (!may_drop_along(axis) || !has_sign(derivatives_.first[axis])) continue;
    queue_boundary(cell, axis, sign_ * derivatives_.first[axis].low > 0 ? 0 : 1);
    return true;
  }
  sets_.bound_second_derivatives(derivatives_);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (!may_drop_along(axis) || !((sign_ * derivatives_.second[2 * axis]).high < 0)) continue;
    for (const double end : {0.0, 1.0}) queue_boundary(cell, axis, end);
    return true;
  }
  return false;
}

void PrimitiveProblem::queue_boundary(const PrimitiveCell& cell, std::size_t axis, double end) {
  if (boundary_ == PatchBoundary::smooth || !cell.square[axis].contains(end)) return;
  later_.push_back(cell);
  later_.back().square[axis] = end;
}

bool PrimitiveProblem::certify(const PrimitiveCell& cell) {
  if (is_level()) return false;
  const bool may_cross = target_.primitive->is_surface() && !has_sign(distances_);
  return (may_cross && certify_crossing(cell)) || certify_valleys(cell) || certify_minimum(cell);
}

// Where the distance is monotone along one axis, its zeros are a graph over the other. They are one
// arc if they cannot leave the cell and come back: the distance is monotone or level along the
// other axis too, or has opposite signs on the two sides.
bool PrimitiveProblem::certify_crossing(const PrimitiveCell& cell) {
  const std::array is_monotone{has_sign(derivatives_.first[0]), has_sign(derivatives_.first[1])};
  const std::size_t axis =
      is_monotone[1] && (!is_monotone[0] || variation_.along[1] > variation_.along[0]) ? 1 : 0;
  if (!is_monotone[axis]) return false;
  const std::size_t other = 1 - axis;
  const auto distances_on_side = [&](double end) {
    Square side = cell.square;
    side[axis] = end;
    sets_.cut(side);
    return sets_.distances();
  };
  if (!is_monotone[other] && variation_.along[other] > precision_) {
    const Interval low = distances_on_side(cell.square[axis].low);
    const Interval high = distances_on_side(cell.square[axis].high);
    sets_.cut(cell.square);
    if (!(low.high < 0 && high.low > 0) && !(low.low > 0 && high.high < 0)) {
      sets_.bound_first_derivatives(derivatives_);
      return false;
    }
  }
  // A zero lies between the two extreme corners, which Newton's method finds along both axes.
  const Witness witness = recorder_.probe_continuum(cell, [&](double share) {
    const Witness found =
        descent().zero_along(cell.square, axis, point_of(cell.square, {share, share}));
    return is_monotone[other] ? descent().zero_along(cell.square, other, found.at) : found;
  });
  const double distance = std::abs(witness.elevation.distance);
  if (distance > precision_) {
    // The bounds reached zero and the distance does not, so its least is on a side of the cell.
    return false;
  }
  if (!witness.foot) {
    if (!is_monotone[other] && variation_.along[other] <= precision_)
      incumbent_.leave_to_edges(farthest_on_line(cell, axis, witness));
    for (const double end : {0.0, 1.0}) queue_boundary(cell, axis, end);
  }
  // Zeros in the margin past a face's end are those of its edge, and would join places that the
  // face does not.
  Square nearest_side = cell.square;
  nearest_side[axis] = witness.at[axis] < cell.square[axis].middle() ? cell.square[axis].low
                                                                     : cell.square[axis].high;
  constexpr double kThin = 1e-4;
  const bool is_in_margin =
      std::min(-distances_.low, distances_.high) < kThin * distances_.width() &&
      patch_.locate(nearest_side) == Side::outside;
  if (cell.square[other].width() == 0 || is_in_margin) {
    if (witness.foot) record(witness, round_minimum(witness), 0);
  } else {
    Square part = cell.square;
    if (variation_.along[other] <= precision_) part[axis] = round_minimum(witness)[axis];
    record(witness, part, 0);
  }
  return true;
}

// Where two valleys meet, the distance is convex along neither. But if no Bernstein coefficient is
// below the incumbent, the cell holds nothing closer, and comes as close only next to the corners
// and sides whose coefficients do.
bool PrimitiveProblem::certify_valleys(const PrimitiveCell& cell) {
  const double lower = distances_.mignitude();
  const Square& square = cell.square;
  if (lower == 0 || lower < incumbent_.upper() - precision_ || square[0].width() == 0 ||
      square[1].width() == 0)
    return false;
  const auto [m, n] = sets_.degrees();
  const auto corner = [&](std::size_t i, std::size_t j) {
    return std::abs(target_.primitive->elevation(sets_.points()[j * n * (m + 1) + i * m]).distance);
  };
  const std::array<Parameters, 2> corners{
      {{corner(0, 0), corner(0, 1)}, {corner(1, 0), corner(1, 1)}}};
  const auto is_valley = [&](std::size_t axis, std::size_t end) {
    return variation_.on_side[axis][end] <= precision_ && corners[end][end] <= lower + precision_;
  };
  bool has_valley = false;
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j) {
      const bool is_in_valley = is_valley(0, i) || is_valley(1, j);
      if (!is_in_valley && corners[i][j] <= incumbent_.reach()) return false;
      has_valley = has_valley || is_in_valley;
    }
  }
  if (!has_valley) return false;
  incumbent_.close(lower);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (std::size_t end = 0; end < 2; ++end) {
      if (is_valley(axis, end)) record_valley(cell, axis, probe_side(cell, axis, end), lower);
    }
  }
  return true;
}

PrimitiveProblem::Witness PrimitiveProblem::probe_side(const PrimitiveCell& cell, std::size_t axis,
                                                       std::size_t end) {
  return recorder_.probe_continuum(cell, [&](double share) {
    Parameters at = point_of(cell.square, {share, share});
    at[axis] = end == 0 ? cell.square[axis].low : cell.square[axis].high;
    return descent().evaluate(at);
  });
}

// The valley runs through the witness, and across `axis`.
void PrimitiveProblem::record_valley(const PrimitiveCell& cell, std::size_t axis,
                                     const Witness& witness, double lower) {
  Square part = cell.square;
  part[axis] = round_minimum(witness)[axis];
  recorder_.record(witness, part, lower,
                   witness.foot ? 0 : farthest_on_line(cell, axis, witness) - lower);
}

// A bound on the distance along the line through the witness on which `axis` is fixed. That such a
// line is level is only an estimate, and one that is left to the edges needs a proof.
double PrimitiveProblem::farthest_on_line(const PrimitiveCell& cell, std::size_t axis,
                                          const Witness& witness) {
  Square line = cell.square;
  line[axis] = witness.at[axis];
  sets_.cut(line);
  return sets_.distances_near(witness.elevation).magnitude();
}

void PrimitiveProblem::record(const Witness& witness, const Square& part, double lower) {
  recorder_.record(witness, part, lower,
                   std::abs(witness.elevation.distance) - lower + 2 * sets_.noise());
}

bool PrimitiveProblem::is_convex_along(std::size_t axis) const {
  return (sign_ * derivatives_.second[2 * axis]).low > 0;
}

bool PrimitiveProblem::is_convex_on(const Square& square) const {
  if (square[0].width() == 0) return is_convex_along(1);
  if (square[1].width() == 0) return is_convex_along(0);
  const auto least = [&](std::size_t k) { return (sign_ * derivatives_.second[k]).low; };
  const double twist = derivatives_.second[1].magnitude();
  return is_convex_along(0) && is_convex_along(1) && least(0) * least(2) > padded(twist * twist);
}

// A bound on how far the distance's tangent plane at the witness falls over the square.
double PrimitiveProblem::fall_of_tangent(const Witness& witness, const Square& square) const {
  const Primitive& primitive = *target_.primitive;
  // The normal turns by the noise over the distance from the core, or from the axis.
  const Elevation& place = witness.elevation;
  double lever = primitive.core() == Primitive::Core::point ? place.from_core : place.from_axis;
  if (primitive.core() == Primitive::Core::circle) lever = std::min(lever, place.from_core);
  const double turn = primitive.kind == Primitive::Kind::plane
                          ? 0
                          : 4 * (sets_.noise() - primitive.deviation) / std::max(lever, kUnderflow);
  double fall = 0;
  for (std::size_t j = 0; j < 2; ++j) {
    const double error =
        slope_error(*patch_.patch) + length(witness.tangents[j]) * (turn + 8 * kRoundoff);
    const double slope = sign_ * witness.slopes[j];
    fall += std::max({0.0, (error - slope) * (square[j].high - witness.at[j]),
                      (error + slope) * (witness.at[j] - square[j].low)});
  }
  return fall;
}

// Where Q is convex for each level, the distance has one minimum, and the tangent plane there
// bounds it. Where Q is convex only across a side on which the distance is level and least, that
// side is a valley.
bool PrimitiveProblem::certify_minimum(const PrimitiveCell& cell) {
  const Square& square = cell.square;
  if (!sets_.is_regular() || !(is_convex_along(0) || is_convex_along(1))) return false;
  Witness witness =
      descent().descend(square, point_of(square, variation_.extremes[sign_ > 0 ? 0 : 1]));
  const double distance = sign_ * witness.elevation.distance;
  if (distance < -precision_) return false;  // The patch passes through the primitive.
  // Cuts at a descent that has not converged would creep along the cell.
  const auto is_settled = [&](std::size_t j) {
    return witness.at[j] == square[j].low || witness.at[j] == square[j].high ||
           std::abs(witness.slopes[j]) * square[j].width() <= precision_;
  };
  if (is_settled(0) && is_settled(1)) lowest_ = witness.at;
  double lower = (sign_ * sets_.distances_near(witness.elevation)).low;

  const bool is_convex = is_convex_on(square);
  // A squared level falls by 2 r fall, and its root r by at most twice the fall.
  if (is_convex)
    lower = std::max(lower, distance - sets_.noise() -
                                2 * sets_.distortion() * fall_of_tangent(witness, square));
  if (!target_.primitive->is_surface()) lower = std::max(lower, 0.0);
  if (lower > incumbent_.reach()) return true;
  if (distance - lower > precision_) return false;
  lower = std::max(lower, 0.0);
  if (is_convex) {
    recorder_.find_foot(witness, cell);
    if (witness.foot) {
      record(witness, round_minimum(witness), lower);
    } else {
      incumbent_.leave_to_edges(std::abs(distance) - lower + 2 * sets_.noise());
    }
    return true;
  }
  variation_ = sets_.variation();
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::size_t end = witness.at[axis] < square[axis].middle() ? 0 : 1;
    if (!is_convex_along(axis) || variation_.on_side[axis][end] > precision_) continue;
    const Witness on_side = probe_side(cell, axis, end);
    if (std::abs(on_side.elevation.distance) - lower > precision_) continue;
    record_valley(cell, axis, on_side, lower);
    return true;
  }
  return false;
}

// Whether a level piece of a curve runs partly over the face and partly not. Taken whole, it might
// join places that the trimming keeps apart.
bool PrimitiveProblem::leaves_face(const PrimitiveCell& cell) const {
  constexpr double kShortest = 1.0 / 16;
  if (patch_.patch->degrees()[1] > 0 || cell.square[0].width() <= kShortest ||
      cell.sides[1] != Side::boundary || !target_.primitive->is_surface() ||
      target_.inversion != nullptr)
    return false;
  return std::ranges::any_of(std::array{0.25, 0.75}, [&](double share) {
    Witness witness = descent().evaluate(point_of(cell.square, {share, 0}));
    recorder_.find_foot(witness, cell);
    return !witness.foot;
  });
}

bool PrimitiveProblem::settle(const PrimitiveCell& cell) {
  if (!is_level() || leaves_face(cell)) return false;
  // Next to a flat minimum a cell is level too. Descents then meet, which on a continuum they do
  // not.
  const bool descends = distances_.width() > incumbent_.continuum_precision(sets_.noise()) &&
                        (has_sign(distances_) || !target_.primitive->is_surface());
  const Witness witness = recorder_.probe_continuum(cell, [&](double share) {
    const Parameters start = point_of(cell.square, {share, share});
    return descends ? descent().descend(cell.square, start) : descent().evaluate(start);
  });
  recorder_.record(witness, cell.square, distances_.mignitude(), abs(distances_).width());
  return true;
}

// A valley is cut along its floor, so that the floor is a side of both halves.
std::optional<PrimitiveCell> PrimitiveProblem::split(PrimitiveCell& cell) {
  constexpr double kLeastShare = 1e-6;  // Of the cell, for a half.
  // Of two axes along which the distance changes alike, the wider one loosens the bounds more.
  const auto weight = [&](std::size_t j) {
    return variation_.along[j] * std::sqrt(cell.square[j].width());
  };
  const std::size_t axis = cell.square[0].width() == 0 || weight(1) > weight(0) ? 1 : 0;
  const Interval side = cell.square[axis];
  double cut = side.middle();
  if (lowest_ && is_convex_along(axis) &&
      std::min((*lowest_)[axis] - side.low, side.high - (*lowest_)[axis]) >
          kLeastShare * side.width())
    cut = (*lowest_)[axis];
  // Next to the axis, Q is small whatever the distance, so its least coefficient tells nothing.
  const auto distance_at = [&](double share) {
    Parameters shares{0.5, 0.5};
    shares[axis] = share;
    return std::abs(descent().evaluate(point_of(cell.square, shares)).elevation.distance);
  };
  const bool is_low_first = sets_.is_regular() ? variation_.extremes[sign_ > 0 ? 0 : 1][axis] < 0.5
                                               : distance_at(0) < distance_at(1);
  PrimitiveCell first = cell;
  (is_low_first ? first : cell).square[axis].high = cut;
  (is_low_first ? cell : first).square[axis].low = cut;
  return first;
}

}  // namespace rootbox::solver
