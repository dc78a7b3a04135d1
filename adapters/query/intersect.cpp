#include "query/intersect.hpp"

#include <algorithm>
#include <utility>

#include "constraint/stated_queries.hpp"
#include "geometry/read/read.hpp"
#include "interval/floating_point_scope.hpp"
#include "query/parallel.hpp"
#include "rootbox/error.hpp"
#include "solid/inside.hpp"
#include "solid/passages.hpp"

namespace rootbox::adapters {
namespace {

CurveResult solve(const CurveQuery& query, std::optional<Method> method, solver::Budget budget) {
  CurveResult answer =
      curve_result(query,
                   method ? find_hits_within(query, ranges_of_hits(query, *method, budget), budget)
                          : find_hits(query, budget),
                   budget);
  mark_passages(query, answer, budget);
  if (budget.is_stopped() && answer.undecided.empty()) answer.undecided.push_back(answer.searched);
  answer.boxes = budget.boxes();
  return answer;
}

Intersection intersect_curves(const Model& a, const Model& b, const Options& options,
                              const solver::Budget& budget, std::optional<Method> method = {}) {
  const auto query = [&](std::size_t source) {
    return CurveQuery{a, source, b, options.tolerance.value_or(kDefaultTolerance), options.first};
  };
  std::vector<CurveResult> answers(b.is_empty() ? 0 : a.element_count());
  for_each_index(answers.size(), options.threads, [&](std::size_t source) {
    answers[source] = solve(query(source), method, budget);
  });
  Intersection result = assemble(query(0), answers, options.first);
  result.stats.seconds = budget.stats().seconds;
  return result;
}

}  // namespace

Intersection intersect(const Model& a, const Model& b, const Options& options,
                       std::optional<Method> method) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  require_one_space(a, b);
  if (!a.has_surfaces()) return intersect_curves(a, b, options, solver::Budget(options), method);
  if (b.has_surfaces())
    throw Error(
        "both operands have faces or surfaces; one must be made of curves, or else use section");
  Intersection result = intersect_curves(b, a, options, solver::Budget(options), method);
  for (Hit& hit : result.hits) std::swap(hit.a, hit.b);
  for (Overlap& overlap : result.overlaps) {
    for (Hit* end : {&overlap.from, &overlap.to}) std::swap(end->a, end->b);
  }
  return result;
}

std::vector<Intersection> shoot(std::span<const gp_Ax1> rays, const Model& b,
                                const Options& options) {
  solver::validate(options);
  std::vector<Intersection> result(rays.size(), {false, {}, {}, {}, {}});
  for_each_until_stopped(rays.size(), options, [&](std::size_t i, solver::Budget& budget) {
    const Model ray(read_line(rays[i], {0, solver::kInfinity}), b.space());
    result[i] = intersect_curves(ray, b, options, budget);
  });
  for (std::size_t i = 0; i < rays.size(); ++i) {
    if (result[i].complete || !result[i].pending.empty()) continue;
    result[i].pending.push_back(
        {{rays[i].Location(), {}}, {rays[i].Location(), {}, solver::kInfinity}});
  }
  return result;
}

Classification classify(const Model& point, const Model& solids, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  require_one_space(point, solids);
  if (!point.is_point()) throw Error("the first operand must be a point");
  if (!solids.has_solids()) {
    throw Error(std::string("the second operand has no solid") +
                (solids.has_surfaces()
                     ? ", only loose surfaces, which have no inside; use closest for the distance "
                       "to them, or sew them into a closed shell with BRepBuilderAPI_Sewing"
                     : ""));
  }
  solver::Budget budget(options);
  const Element& element = point.element(0);
  const State state =
      state_of(solids, middle(element.geometry.bounds()),
               std::max(options.tolerance.value_or(kDefaultTolerance), element.tolerance), budget);
  if (state == State::unknown && !budget.is_stopped()) {
    if (const auto cause = open_solid_near(solids, element.geometry.bounds())) throw Error(*cause);
  }
  return {state != State::unknown, state, budget.stats()};
}

}  // namespace rootbox::adapters
