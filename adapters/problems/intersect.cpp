#include "problems/intersect.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <utility>

#include "interval/floating_point_scope.hpp"
#include "problems/solids.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

Outcome solve(const Query& query, solver::Budget budget) {
  const solver::FloatingPointScope scope;
  Outcome outcome = outcome_of(query, trace(query, budget), budget);
  mark_passages(query, outcome, budget);
  if (budget.is_stopped() && outcome.undecided.empty())
    outcome.undecided.push_back(outcome.searched);
  outcome.boxes = budget.boxes();
  return outcome;
}

Intersection intersect_curves(const Model& a, const Model& b, const Options& options) {
  const solver::Budget budget(options);
  const auto query = [&](std::size_t source) {
    return Query{a, source, b, options.tolerance.value_or(kDefaultTolerance), options.first};
  };
  std::vector<Outcome> outcomes(b.elements().empty() ? 0 : a.elements().size());
  const auto work = [&](std::size_t source) { outcomes[source] = solve(query(source), budget); };
  if (options.threads > 1 && outcomes.size() > 1) {
    tbb::task_arena(std::min(options.threads, tbb::info::default_concurrency())).execute([&] {
      tbb::parallel_for(std::size_t{0}, outcomes.size(), work);
    });
  } else {
    for (std::size_t source = 0; source < outcomes.size(); ++source) work(source);
  }
  Intersection result = assemble(query(0), outcomes, options.first);
  result.stats.seconds = budget.stats().seconds;
  return result;
}

}  // namespace

Intersection intersect(const Model& a, const Model& b, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  require_one_space(a, b);
  if (!a.has_surfaces()) return intersect_curves(a, b, options);
  if (b.has_surfaces())
    throw Error("both operands have faces or surfaces; one must be made of curves");
  Intersection result = intersect_curves(b, a, options);
  for (Hit& hit : result.hits) std::swap(hit.a, hit.b);
  for (Overlap& overlap : result.overlaps) {
    for (Hit* end : {&overlap.from, &overlap.to}) std::swap(end->a, end->b);
  }
  return result;
}

Classification classify(const Model& point, const Model& solids, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  require_one_space(point, solids);
  if (!point.is_point()) throw Error("the first operand must be a point");
  if (!solids.has_solids()) throw Error("the second operand has no solid");
  solver::Budget budget(options);
  const Element& element = point.elements()[0];
  const State state =
      state_of(solids, middle(element.form.bounds()),
               std::max(options.tolerance.value_or(kDefaultTolerance), element.tolerance), budget);
  return {state != State::unknown, state, budget.stats()};
}

}  // namespace rootbox::adapters
