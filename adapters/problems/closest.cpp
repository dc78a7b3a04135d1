#include "problems/closest.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/read_values.hpp"
#include "interval/floating_point_scope.hpp"
#include "problems/approach.hpp"
#include "problems/parallel.hpp"
#include "problems/solids.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

Question question_for(const Model& a, const Model& b, const Options& options) {
  solver::validate(options);
  require_one_space(a, b);
  if (a.elements().empty() || b.elements().empty()) throw Error("an operand is empty");
  return {options.tolerance.value_or(kDefaultTolerance)};
}

LocationPair pair_of(const Model& a, const Model& b, const Approach& approach) {
  return {a.location(approach.places[0]), b.location(approach.places[1])};
}

// Nothing of a lone solid lies between a point and its foot. So if that is amid a face, the face's
// normal tells the side, and no ray is needed.
State state_at(const Vec3& point, const Approaches& found, const Model& b, double tolerance,
               solver::Budget& budget) {
  if (!b.has_solids()) return State::outside;
  if (b.is_one_solid() && found.is_complete && found.all.size() == 1) {
    const Approach& foot = found.all[0];
    const double height = dot(foot.normal, point - foot.places[1].point);
    const bool is_plain =
        foot.is_alone &&
        b.elements()[foot.places[1].element].form.dimension() == Dimension::surface &&
        std::abs(height) > 0.999 * foot.distance * length(foot.normal);
    if (is_plain && foot.distance > std::max(tolerance, b.largest_tolerance()))
      return height < 0 ? State::inside : State::outside;
  }
  return state_of(b, point, tolerance, budget);
}

// Whether all of `a` lies within solids of `b`, whose boundary it does not meet. One point of each
// connected part tells.
State state_of_apart(const Model& a, const Model& b, double tolerance, solver::Budget& budget) {
  if (!b.has_solids() || !is_bounded(a.bounds())) return State::outside;
  for (const std::size_t element : a.one_element_of_each_part()) {
    const Patch& patch = a.pieces(element)[0].patch;
    const State state = state_of(b, patch.point(0, 0), tolerance, budget);
    if (state != State::inside) return state;
  }
  return State::inside;
}

State containment(const Model& a, const Model& b, double tolerance, solver::Budget& budget) {
  const State first = state_of_apart(a, b, tolerance, budget);
  if (first == State::inside) return first;
  const State second = state_of_apart(b, a, tolerance, budget);
  return second == State::inside || first != State::unknown ? second : first;
}

Projection projection_of(const gp_Pnt& point, const Model& b, const Question& question,
                         solver::Budget& budget) {
  const Patch spot = Patch::constant(read_box(point));
  const Approaches found = approaches(spot, b, question, budget);
  if (found.all.empty()) return {false, solver::kInfinity, {}, {}};
  const Approach& foot = found.all[0];
  const State state = state_at(spot.origin(), found, b, question.tolerance, budget);
  // At an edge, a crease or a pole there is no one normal, and the way to the point stands in.
  const Vec3 away = spot.origin() - foot.places[1].point;
  const double height = dot(foot.normal, away);
  const bool is_on_face =
      b.elements()[foot.places[1].element].form.dimension() == Dimension::surface;
  const bool is_near = foot.distance <= question.tolerance;
  const bool is_plain =
      is_on_face && std::abs(height) > (1 - 1e-9) * foot.distance * length(foot.normal);
  const bool is_inside = state == State::inside || (state == State::on && is_on_face && height < 0);
  Vec3 normal = is_inside ? -away : away;
  if (is_near || is_plain) normal = foot.normal;
  normal = normal / std::max(length(normal), solver::kUnderflow);
  return {found.is_complete && state != State::unknown,
          is_inside ? -foot.distance : foot.distance,
          b.location(foot.places[1]),
          {normal.x, normal.y, normal.z}};
}

}  // namespace

Distance closest(const Model& a, const Model& b, const Options& options) {
  const solver::FloatingPointScope scope;
  const Question question = question_for(a, b, options);
  solver::Budget budget(options);
  const Approaches found = approaches(a, b, question, budget);
  State state = State::outside;
  if (found.lower_bound > 0 && found.distance() > question.tolerance &&
      (a.has_solids() || b.has_solids())) {
    state = a.is_point()
                ? state_at(a.elements()[0].form.point(0), found, b, question.tolerance, budget)
                : containment(a, b, question.tolerance, budget);
  }
  Distance result{found.is_complete && state != State::unknown,
                  found.distance(),
                  found.lower_bound,
                  {},
                  found.has_continuum,
                  state == State::inside,
                  {}};
  result.pairs.reserve(found.all.size());
  for (const Approach& approach : found.all) result.pairs.push_back(pair_of(a, b, approach));
  result.stats = budget.stats();
  return result;
}

Clearance clearance(const Model& a, const Model& b, double limit, const Options& options) {
  const solver::FloatingPointScope scope;
  Question question = question_for(a, b, options);
  if (!(limit > 0 && std::isfinite(limit)))
    throw Error("the clearance must be a positive finite number");
  question.limit = limit;
  solver::Budget budget(options);
  const Approaches found = approaches(a, b, question, budget);
  if (found.distance() < limit)
    return {true, true, pair_of(a, b, found.all[0]), false, budget.stats()};
  const State state =
      found.is_complete ? containment(a, b, question.tolerance, budget) : State::unknown;
  return {state != State::unknown, false, std::nullopt, state == State::inside, budget.stats()};
}

std::vector<Projection> project(std::span<const gp_Pnt> points, const Model& b,
                                const Options& options) {
  const Question question = question_for(b, b, options);
  std::vector<Projection> result(points.size(), {false, solver::kInfinity, {}, {}});
  for_each_until_stopped(points.size(), options, [&](std::size_t i, solver::Budget& budget) {
    result[i] = projection_of(points[i], b, question, budget);
  });
  return result;
}

}  // namespace rootbox::adapters
