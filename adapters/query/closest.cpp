#include "query/closest.hpp"

#include <algorithm>
#include <cmath>

#include "distance/closest_pairs.hpp"
#include "geometry/read/read_values.hpp"
#include "interval/floating_point_scope.hpp"
#include "query/parallel.hpp"
#include "rootbox/error.hpp"
#include "solid/inside.hpp"

namespace rootbox::adapters {
namespace {

DistanceQuery query_for(const Model& a, const Model& b, const Options& options) {
  solver::validate(options);
  require_one_space(a, b);
  if (a.is_empty() || b.is_empty()) throw Error("an operand is empty");
  return {options.tolerance.value_or(kDefaultTolerance)};
}

LocationPair pair_of(const Model& a, const Model& b, const ClosestPair& pair) {
  return {a.location(pair.places[0]), b.location(pair.places[1])};
}

// The normal at a foot, pointing out of the solid that the foot lies on. Empty if the outside is
// unknown.
std::optional<Vec3> outward_normal(const Model& b, const ClosestPair& foot) {
  const std::vector<SolidUse>& uses = b.element(foot.places[1].element).solids;
  const std::optional<bool> is_outward = uses.empty() ? true : points_out(b, uses[0]);
  if (!is_outward) return std::nullopt;
  return *is_outward ? foot.normal : -foot.normal;
}

// Classifies a point. No part of a single solid's boundary lies between the point and its foot. So
// if the foot is in the interior of a face, the face's normal tells the side, and no ray is needed.
// This works for a half-space too.
State state_at(const Vec3& point, const ClosestPairs& found, const Model& b, double tolerance,
               solver::Budget& budget) {
  if (!b.has_solids()) return State::outside;
  if (b.is_one_solid() && found.is_complete && found.all.size() == 1 &&
      (!is_bounded(b.bounds()) || !is_open(b, 0))) {
    const ClosestPair& foot = found.all[0];
    const Vec3 normal = outward_normal(b, foot).value_or(Vec3{});
    const double height = dot(normal, point - foot.places[1].point);
    // The way to the point must follow the normal this closely, or the foot may be on a crease.
    constexpr double kLeastCosine = 0.999;
    const bool is_along_normal =
        foot.is_alone &&
        b.element(foot.places[1].element).geometry.dimension() == Dimension::surface &&
        std::abs(height) > kLeastCosine * foot.distance * length(normal);
    if (is_along_normal && foot.distance > std::max(tolerance, b.largest_tolerance()))
      return height < 0 ? State::inside : State::outside;
  }
  return state_of(b, point, tolerance, budget);
}

// How many connected parts of one operand lie inside solids of the other, outside, or neither.
struct PartCounts {
  std::size_t inside = 0;
  std::size_t outside = 0;
  std::size_t unknown = 0;

  [[nodiscard]] bool are_all_inside() const { return inside > 0 && outside + unknown == 0; }
};

// `a` does not meet the boundary of `b`, so one point of each part classifies the whole part.
PartCounts count_parts(const Model& a, const Model& b, double tolerance, solver::Budget& budget) {
  if (!b.has_solids()) return {.outside = 1};
  PartCounts counts;
  for (const std::size_t element : a.one_element_of_each_part()) {
    const State state = a.is_endless(element) ? State::outside
                                              : state_of(b, a.pieces(element)[0].patch.point(0, 0),
                                                         tolerance, budget);
    if (state == State::unknown) {
      ++counts.unknown;
    } else {
      ++(state == State::inside ? counts.inside : counts.outside);
    }
  }
  return counts;
}

// Whether all of one operand lies within solids of the other.
State containment(std::span<const PartCounts, 2> counts) {
  if (std::ranges::any_of(counts, &PartCounts::are_all_inside)) return State::inside;
  const auto is_out = [](const PartCounts& parts) { return parts.outside > 0; };
  return std::ranges::all_of(counts, is_out) ? State::outside : State::unknown;
}

std::array<PartCounts, 2> count_both(const Model& a, const Model& b, double tolerance,
                                     solver::Budget& budget) {
  return {count_parts(a, b, tolerance, budget), count_parts(b, a, tolerance, budget)};
}

}  // namespace

Projection projection_of(const gp_Pnt& point, const Model& b, double tolerance,
                         solver::Budget& budget) {
  const DistanceQuery query{tolerance};
  const Patch point_patch = Patch::constant(read_box(point));
  const ClosestPairs found = closest_pairs(point_patch, b, query, budget);
  if (found.all.empty()) return {false, solver::kInfinity, {}, {}};
  const ClosestPair& foot = found.all[0];
  const State state = state_at(point_patch.origin(), found, b, query.tolerance, budget);
  const Vec3 outward = outward_normal(b, foot).value_or(foot.normal);
  // At an edge, a crease or a pole there is no one normal, and the way to the point stands in.
  const Vec3 away = point_patch.origin() - foot.places[1].point;
  const double height = dot(outward, away);
  const bool is_on_face =
      b.element(foot.places[1].element).geometry.dimension() == Dimension::surface;
  const bool is_near = foot.distance <= query.tolerance;
  // The face's normal is reported only if it is the way to the point, up to rounding.
  constexpr double kLeastCosine = 1 - 1e-9;
  const bool is_along_normal =
      is_on_face && std::abs(height) > kLeastCosine * foot.distance * length(foot.normal);
  const bool is_inside = state == State::inside || (state == State::on && is_on_face && height < 0);
  Vec3 normal = is_inside ? -away : away;
  // A face that two solids share has one normal for both.
  const bool is_against = is_along_normal && !is_near && state == State::inside && height > 0;
  if (is_near || is_along_normal) normal = is_against ? -outward : outward;
  normal = normal / std::max(length(normal), solver::kUnderflow);
  return {found.is_complete && state != State::unknown,
          is_inside ? -foot.distance : foot.distance,
          b.location(foot.places[1]),
          {normal.x, normal.y, normal.z}};
}

Distance closest(const Model& a, const Model& b, const Options& options) {
  const solver::FloatingPointScope scope;
  const DistanceQuery query = query_for(a, b, options);
  solver::Budget budget(options);
  const ClosestPairs found = closest_pairs(a, b, query, budget);
  State state = State::outside;
  if (found.lower_bound > 0 && found.distance() > query.tolerance &&
      (a.has_solids() || b.has_solids())) {
    state = a.is_point()
                ? state_at(a.element(0).geometry.point(0), found, b, query.tolerance, budget)
                : containment(count_both(a, b, query.tolerance, budget));
  }
  Distance result{found.is_complete && state != State::unknown,
                  found.distance(),
                  found.lower_bound,
                  {},
                  found.has_continuum,
                  state == State::inside,
                  {}};
  result.pairs.reserve(found.all.size());
  for (const ClosestPair& pair : found.all) result.pairs.push_back(pair_of(a, b, pair));
  result.stats = budget.stats();
  return result;
}

Clearance clearance(const Model& a, const Model& b, double limit, const Options& options) {
  const solver::FloatingPointScope scope;
  DistanceQuery query = query_for(a, b, options);
  if (!(limit > 0 && std::isfinite(limit)))
    throw Error("the clearance must be a positive finite number");
  query.limit = limit;
  solver::Budget budget(options);
  const ClosestPairs found = closest_pairs(a, b, query, budget);
  if (found.distance() < limit)
    return {true, true, pair_of(a, b, found.all[0]), false, budget.stats()};
  if (!found.is_complete) return {false, false, std::nullopt, false, budget.stats()};
  const auto [of_a, of_b] = count_both(a, b, query.tolerance, budget);
  return {of_a.unknown + of_b.unknown == 0,
          false,
          std::nullopt,
          of_a.are_all_inside() || of_b.are_all_inside(),
          budget.stats(),
          of_a.inside + of_b.inside > 0};
}

std::vector<Projection> project(std::span<const gp_Pnt> points, const Model& b,
                                const Options& options) {
  const DistanceQuery query = query_for(b, b, options);
  std::vector<Projection> result(points.size(), {false, solver::kInfinity, {}, {}});
  for_each_until_stopped(points.size(), options, [&](std::size_t i, solver::Budget& budget) {
    result[i] = projection_of(points[i], b, query.tolerance, budget);
  });
  return result;
}

}  // namespace rootbox::adapters
