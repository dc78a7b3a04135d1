// The members of Propagator that find what the linear equations imply for directions. Splitting
// sectors would find the same only approximately, and after many splits.
#include <algorithm>
#include <utility>

#include "sketch/relaxation/propagator.hpp"

namespace rootbox::solver {
namespace {

// The direction in which a vector with these free parts moves, if it moves along one line only.
// Nothing if it moves in the plane, and zero if it does not move.
std::optional<std::array<double, 2>> motion_of(std::span<const Entry<double>> x,
                                               std::span<const Entry<double>> y) {
  constexpr double kLargestSine = 1e-10;  // More is no rounding error.
  if (x.empty() || y.empty()) return std::array{x.empty() ? 0.0 : 1.0, y.empty() ? 0.0 : 1.0};
  if (x.size() != y.size()) return std::nullopt;
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (x[k].index != y[k].index ||
        std::abs(x[k].value * y[0].value - y[k].value * x[0].value) > kLargestSine)
      return std::nullopt;
  }
  return std::array{x[0].value, y[0].value};
}

}  // namespace

// A vector is not zero if the equations fix a coordinate, or the length, at another value.
bool Propagator::infer_length(Index vector) {
  const PolarRelaxation::Vector& stated = model_.vectors[vector];
  const AffineForm length = stated.length ? AffineForm::of(*stated.length) : AffineForm{};
  for (const AffineForm* form : {stated.coordinates.data(), &stated.coordinates[1], &length}) {
    if (std::abs(form->value_at(point_)) <= accuracy() || !simplex_.free_part(*form).empty())
      continue;
    const IncrementalSimplex::Enclosure size = simplex_.enclose(*form);
    if (size.range.mignitude() <= accuracy()) continue;
    state_.domains[vector].least_length = size.range.mignitude();
    state_.domains[vector].length_reason = reasons_.all(size.reasons);
    if (!state_.domains[vector].directions.is_whole()) changed_.push_back(vector);
    return true;
  }
  return false;
}

// If the component across a direction is at most h, and that along it at least l, the vector is
// within h / l radians of that axis.
bool Propagator::infer_direction(Index vector) {
  const auto& [x, y] = model_.vectors[vector].coordinates;
  const std::vector<Entry<double>> free_x = simplex_.free_part(x);
  std::optional<std::array<double, 2>> motion = motion_of(free_x, simplex_.free_part(y));
  if (!motion) return false;
  double angle = (*motion)[0] == 0 && (*motion)[1] == 0
                     ? polars_[vector][1]
                     : kDegreesPerRadian * std::atan2((*motion)[1], (*motion)[0]);
  constexpr double kRoundingOfAngle = 1e-11;
  if (std::abs(std::remainder(angle, kRightAngle)) < kRoundingOfAngle) angle = std::round(angle);
  const IncrementalSimplex::Enclosure across =
      simplex_.enclose(along(vector, exact_sum(angle, kRightAngle)));
  if (across.range.magnitude() > accuracy()) return false;
  Index reason = reasons_.all(across.reasons);
  if (across.range == Interval(0)) {
    narrow(vector, ArcSet(angle, kHalfTurn), reason);
    return true;
  }
  const Domain& domain = state_.domains[vector];
  const IncrementalSimplex::Enclosure length = simplex_.enclose(along(vector, angle));
  const bool is_long = length.range.mignitude() > domain.least_length;
  reason = reasons_.both(reason, is_long ? reasons_.all(length.reasons) : domain.length_reason);
  // Twice the sine bounds a small angle.
  const double spread = padded(2 * kDegreesPerRadian * across.range.magnitude() /
                               std::max(length.range.mignitude(), domain.least_length));
  if (!(spread < kNarrowArc / 8)) return false;
  narrow(vector, ArcSet(widened(angle, spread), kHalfTurn), reason);
  return true;
}

// The vectors that angles modulo a full turn connect to this one.
std::vector<Propagator::Relative> Propagator::relatives_of(Index vector,
                                                           std::vector<bool>& is_seen) {
  std::vector<Relative> relatives{{vector, 0}};
  is_seen[vector] = true;
  for (std::size_t next = 0; next < relatives.size(); ++next) {
    const Relative known = relatives[next];
    for (const auto [c, k] : angles_of_[known.vector]) {
      const PolarRelaxation::Angle& angle = model_.cases[c].angles[k];
      const std::optional<Index> why = reason_to_follow(known.vector, c, k);
      const bool is_forward = angle.from == known.vector;
      const Index other = is_forward ? angle.to : angle.from;
      if (!why || angle.period < kFullTurn || is_seen[other]) continue;
      is_seen[other] = true;
      relatives.push_back({other,
                           exact_sum(known.degrees, is_forward ? angle.degrees : -angle.degrees),
                           reasons_.both(known.reason, *why)});
    }
  }
  return relatives;
}

// If b's length is within e of k times a's, then b is within e of k times a, turned by their angle.
bool Propagator::tie(const Relative& a, const Relative& b) {
  const std::optional<Index> first = model_.vectors[a.vector].length;
  const std::optional<Index> second = model_.vectors[b.vector].length;
  if (!first || !second || !(point_[*first] > accuracy())) return false;
  const std::vector<Entry<double>> free_part = simplex_.free_part(AffineForm::of(*first));
  const auto motion = motion_of(free_part, simplex_.free_part(AffineForm::of(*second)));
  if (!motion) return false;
  const double ratio =
      (*motion)[0] != 0 ? (*motion)[1] / (*motion)[0] : point_[*second] / point_[*first];
  const IncrementalSimplex::Enclosure excess =
      simplex_.enclose(combination(1, AffineForm::of(*second), -ratio, AffineForm::of(*first)));
  const double error = excess.range.magnitude();
  if (error > accuracy()) return false;
  const Index reason = reasons_.all(std::array{a.reason, b.reason, reasons_.all(excess.reasons)});
  const Interval turn = exact_sum(a.degrees, -b.degrees);
  for (std::size_t k = 0; k < 2; ++k) {
    AffineForm form = combination(1, model_.vectors[b.vector].coordinates[k], -ratio,
                                  along(a.vector, exact_sum(turn, k == 0 ? 0 : kRightAngle)));
    form.constant = exact_sum(form.constant, {-error, error});
    simplex_.require_zero(form, reason);
  }
  return state_.domains[b.vector].is_tied = state_.has_new_equations = true;
}

bool Propagator::infer_ties() {
  bool has_tied = false;
  std::vector<bool> is_seen(model_.vectors.size());
  for (Index vector = 0; vector < is_seen.size(); ++vector) {
    if (is_seen[vector] || angles_of_[vector].empty() ||
        state_.domains[vector].directions.is_discrete())
      continue;
    const std::vector<Relative> relatives = relatives_of(vector, is_seen);
    for (std::size_t j = 1; j < relatives.size(); ++j) {
      for (std::size_t i = 0; i < j && !state_.domains[relatives[j].vector].is_tied; ++i)
        has_tied =
            (!state_.domains[relatives[i].vector].is_tied && tie(relatives[i], relatives[j])) ||
            has_tied;
    }
  }
  return has_tied;
}

bool Propagator::infer() {
  if (!std::exchange(state_.has_new_equations, false)) return false;
  for (Index vector = 0; vector < state_.domains.size() && !contradiction_; ++vector) {
    const Domain& domain = state_.domains[vector];
    if (domain.is_used && domain.least_length == 0 && infer_length(vector)) propagate_angles();
    if (domain.is_used && !domain.directions.axis() && infer_direction(vector)) propagate_angles();
  }
  return !changed_.empty() || contradiction_ || infer_ties();
}

}  // namespace rootbox::solver
