#include "sketch/relaxation/propagator.hpp"

#include <algorithm>
#include <utility>

#include "limits/interruption.hpp"

namespace rootbox::solver {

Propagator::Propagator(const PolarRelaxation& model, Reasons& reasons, double tolerance,
                       double slack)
    : model_(model),
      reasons_(reasons),
      slack_(slack),
      simplex_(model.box, model.drawing, tolerance),
      angles_of_(model.vectors.size()),
      polars_(model.vectors.size()) {
  state_.domains.resize(model.vectors.size());
  state_.cases.resize(model.cases.size());
  for (Index c = 0; c < model.cases.size(); ++c) {
    for (Index k = 0; k < model.cases[c].angles.size(); ++k) {
      const PolarRelaxation::Angle& angle = model.cases[c].angles[k];
      angles_of_[angle.from].push_back({c, k});
      if (angle.to != angle.from) angles_of_[angle.to].push_back({c, k});
    }
  }
  state_cases();
  state_.has_new_equations = true;
  read_point();
}

void Propagator::decide_chirality(Index variable, double sign, Index reason) {
  state_.chiralities.push_back({variable, sign});
  state_.chirality_reasons.push_back(reason);
  state_cases();
}

void Propagator::decide_directions(Index vector, Interval arc, Index reason) {
  Domain& domain = state_.domains[vector];
  domain.directions = ArcSet(arc, kFullTurn);
  domain.reason = reason;
  domain.has_cuts = false;
  changed_.push_back(vector);
}

// States each case whose chiralities are all decided.
void Propagator::state_cases() {
  for (std::size_t c = 0; c < model_.cases.size(); ++c) {
    if (state_.cases[c]) continue;
    Index reason = model_.cases[c].reason;
    const auto is_decided = [&](const Entry<double>& chirality) {
      const auto found =
          std::ranges::find(state_.chiralities, chirality.index, &Entry<double>::index);
      if (found == state_.chiralities.end() || found->value != chirality.value) return false;
      reason = reasons_.both(
          reason,
          state_.chirality_reasons[static_cast<std::size_t>(found - state_.chiralities.begin())]);
      return true;
    };
    if (!std::ranges::all_of(model_.cases[c].chiralities, is_decided)) continue;
    state_.cases[c] = reason;
    state_case(model_.cases[c], reason);
  }
}

void Propagator::state_case(const PolarRelaxation::Case& stated, Index reason) {
  for (const AffineForm& form : stated.equations) simplex_.require_zero(form, reason);
  for (const AffineForm& form : stated.inequalities) simplex_.require_not_negative(form, reason);
  state_.has_new_equations = state_.has_new_equations || !stated.equations.empty();
  for (const auto& [vector, least] : stated.least_lengths) {
    Domain& domain = state_.domains[vector];
    if (least <= domain.least_length) continue;
    domain.least_length = least;
    domain.length_reason = reason;
  }
  for (const Index vector : stated.vectors) {
    state_.domains[vector].is_used = true;
    if (!stated.angles.empty()) changed_.push_back(vector);
  }
}

// A narrowing that gains little is skipped, so that propagation round a cycle ends.
void Propagator::narrow(Index vector, const ArcSet& directions, Index reason) {
  constexpr double kLeastGain = 0.9;
  Domain& domain = state_.domains[vector];
  const ArcSet both = domain.directions.meet(directions, slack_);
  if (both.arcs().size() >= domain.directions.arcs().size() &&
      (domain.directions.is_discrete() || both.width() > kLeastGain * domain.directions.width()))
    return;
  // If the new set adds all that is known, the old reason is not needed.
  const bool is_replaced = both.arcs().size() == directions.arcs().size() &&
                           directions.width() <= both.width() + kNarrowArc / 2 &&
                           directions.width() <= 2 * both.width() + slack_;
  domain.reason = is_replaced ? reason : reasons_.both(domain.reason, reason);
  domain.has_cuts = false;
  if (!both.arcs().empty()) {
    domain.directions = is_replaced ? directions : both;
    changed_.push_back(vector);
    return;
  }
  // No direction is left, so the vector is zero. That contradicts a least length, and any angle
  // that starts from it.
  if (domain.least_length > 0) contradiction_ = reasons_.both(domain.reason, domain.length_reason);
  for (const auto [c, k] : angles_of_[vector]) {
    const PolarRelaxation::Angle& angle = model_.cases[c].angles[k];
    const std::optional<Index> why = state_.cases[c];
    if (why && !contradiction_ && (angle.is_mutual || angle.from == vector))
      contradiction_ = reasons_.both(domain.reason, *why);
  }
  for (const AffineForm& coordinate : model_.vectors[vector].coordinates)
    simplex_.require_zero(coordinate, domain.reason);
}

// Why an angle at this vector gives the other one's direction, if it does.
std::optional<Index> Propagator::reason_to_follow(Index vector, Index c, Index k) {
  const PolarRelaxation::Angle& angle = model_.cases[c].angles[k];
  const std::optional<Index> why = state_.cases[c];
  if (!why || angle.is_mutual || angle.from == vector) return why;
  const Domain& domain = state_.domains[vector];
  return domain.least_length > 0 ? std::optional(reasons_.both(*why, domain.length_reason))
                                 : std::nullopt;
}

void Propagator::propagate_mirror(const PolarRelaxation::Mirror& mirror) {
  const Domain& axis = state_.domains[mirror.axis];
  if (axis.has_axis) return;  // Linear equations then say all that the mirror does.
  for (std::size_t k = 0; k < 2 && !contradiction_; ++k) {
    const Domain& own = state_.domains[mirror.images[k]];
    const Domain& other = state_.domains[mirror.images[1 - k]];
    if (own.directions.is_whole()) continue;
    const Index reason = reasons_.both(mirror.reason, own.reason);
    const ArcSet turned = own.directions.turned(mirror.degrees, kFullTurn);
    if (!axis.directions.is_whole())
      narrow(mirror.images[1 - k], turned.combined(-1, axis.directions, 2),
             reasons_.both(reason, axis.reason));
    if (!other.directions.is_whole() && own.least_length > 0 && !contradiction_)
      narrow(mirror.axis, turned.combined(1, other.directions, 1).halved(),
             reasons_.all(std::array{reason, other.reason, own.length_reason}));
  }
}

void Propagator::propagate_angles() {
  constexpr std::size_t kWorkPerAngle = 100;  // Rough nanoseconds.
  for (std::size_t next = 0; next < changed_.size() && !contradiction_; ++next) {
    const Index vector = changed_[next];
    interruption_point(kWorkPerAngle * angles_of_[vector].size());
    for (const PolarRelaxation::Mirror& mirror : model_.mirrors) {
      if (mirror.axis == vector || std::ranges::count(mirror.images, vector) > 0)
        propagate_mirror(mirror);
    }
    for (const auto [c, k] : angles_of_[vector]) {
      const Domain& domain = state_.domains[vector];
      if (contradiction_ || domain.directions.is_whole()) break;
      const std::optional<Index> why = reason_to_follow(vector, c, k);
      if (!why) continue;
      const PolarRelaxation::Angle& angle = model_.cases[c].angles[k];
      const bool is_forward = angle.from == vector;
      narrow(is_forward ? angle.to : angle.from,
             domain.directions.turned(is_forward ? angle.degrees : -angle.degrees, angle.period),
             reasons_.both(domain.reason, *why));
    }
  }
}

// The vector's component in a direction.
AffineForm Propagator::along(Index vector, Interval degrees) const {
  const auto [cosine, sine] = unit_vector(degrees);
  const auto& [x, y] = model_.vectors[vector].coordinates;
  return combination(cosine, x, sine, y);
}

void Propagator::state_axes() {
  for (const Index vector : changed_) {
    Domain& domain = state_.domains[vector];
    const std::optional<Interval> axis = domain.directions.axis();
    if (!axis) continue;
    if (!domain.has_axis) {
      simplex_.require_zero(along(vector, exact_sum(*axis, kRightAngle)), domain.reason);
      domain.has_axis = state_.has_new_equations = true;
    }
    if (domain.directions.arcs().size() == 1 && !domain.has_cuts && model_.vectors[vector].length)
      state_sector(vector);
  }
  changed_.clear();
}

// In a sector, the vector's component along the middle lies between its length and that times the
// cosine of half the sector's width.
void Propagator::state_sector(Index vector) {
  Domain& domain = state_.domains[vector];
  for (Index k = 0; k < domain.cut_count; ++k) simplex_.retire(domain.first_cut + k);
  const Interval arc = domain.directions.arcs()[0];
  const bool is_narrow = domain.directions.is_discrete();
  const std::optional<Index> length = model_.vectors[vector].length;
  const AffineForm component = along(vector, is_narrow ? arc : arc.middle());
  const double cosine = is_narrow ? 1 : std::max(0.0, unit_vector(arc.radius())[0].low);
  if (length && is_narrow) {
    simplex_.require_zero(combination(1, AffineForm::of(*length), -1, component), domain.reason);
    state_.has_new_equations = true;
  }
  domain.first_cut =
      simplex_.require_not_negative(combination(1, component, -cosine, {{}, domain.least_length}),
                                    reasons_.both(domain.reason, domain.length_reason));
  Index last = domain.first_cut;
  if (length && !is_narrow) {
    simplex_.require_not_negative(combination(1, AffineForm::of(*length), -1, component),
                                  Reasons::kNone);
    simplex_.require_not_negative(combination(1, component, -cosine, AffineForm::of(*length)),
                                  domain.reason);
  }
  if (!is_narrow) {
    simplex_.require_not_negative(along(vector, exact_sum(arc.low, kRightAngle)), domain.reason);
    last = simplex_.require_not_negative(along(vector, exact_sum(arc.high, -kRightAngle)),
                                         domain.reason);
  }
  domain.cut_count = last + 1 - domain.first_cut;
  domain.has_cuts = true;
}

// No component of a vector exceeds its length. Returns whether the point violates that by much.
bool Propagator::state_tangent(Index vector) {
  constexpr double kLeastExcess = 1.03;  // Less is left to the sectors, as it takes many tangents.
  const std::optional<Index> length = model_.vectors[vector].length;
  const auto [size, angle] = polars_[vector];
  if (!length || !state_.domains[vector].is_used ||
      !(size > kLeastExcess * point_[*length] + accuracy()))
    return false;
  simplex_.require_not_negative(
      combination(1, AffineForm::of(*length), -1, along(vector, std::round(angle))),
      Reasons::kNone);
  return true;
}

void Propagator::read_point() {
  simplex_.read_point(point_);
  for (std::size_t i = 0; i < polars_.size(); ++i) {
    const double x = model_.vectors[i].coordinates[0].value_at(point_);
    const double y = model_.vectors[i].coordinates[1].value_at(point_);
    polars_[i] = {std::sqrt(x * x + y * y), kDegreesPerRadian * std::atan2(y, x)};
  }
}

double Propagator::violation_of(Index vector) const {
  const Domain& domain = state_.domains[vector];
  if (!domain.is_used) return 0;
  const auto [length, angle] = polars_[vector];
  double outside = kDegreesPerRadian;
  for (const Interval arc : domain.directions.arcs())
    outside = std::min(outside, distance_from(arc, angle));
  const std::optional<Index> unknown = model_.vectors[vector].length;
  return std::max({domain.least_length - length, unknown ? std::abs(point_[*unknown] - length) : 0,
                   length * outside / kDegreesPerRadian});
}

// The inequalities of a sector are stated only once the point violates them.
std::optional<Indices> Propagator::refute() {
  propagate_angles();
  if (contradiction_) return reasons_.premises_of({*contradiction_});
  state_axes();
  constexpr int kMostRoundsOfTangents = 4;
  bool has_cut = true;
  for (int round = 0; has_cut; ++round) {
    if (std::optional<Indices> reasons = simplex_.refute())
      return reasons_.premises_of(std::move(*reasons));
    read_point();
    has_cut = false;
    for (Index vector = 0; vector < state_.domains.size(); ++vector) {
      const Domain& domain = state_.domains[vector];
      if (!domain.has_cuts && domain.directions.arcs().size() == 1 &&
          domain.directions.width() < kHalfTurn && violation_of(vector) > accuracy()) {
        state_sector(vector);
        has_cut = true;
      } else if (round < kMostRoundsOfTangents) {
        has_cut = state_tangent(vector) || has_cut;
      }
    }
  }
  return std::nullopt;
}

Propagator::Checkpoint Propagator::checkpoint() const {
  return {state_, simplex_.checkpoint(), reasons_.size()};
}

void Propagator::restore(const Checkpoint& checkpoint) {
  state_ = checkpoint.state;
  simplex_.restore(checkpoint.simplex);
  reasons_.shrink(checkpoint.reasons);
  changed_.clear();
  contradiction_.reset();
}

}  // namespace rootbox::solver
