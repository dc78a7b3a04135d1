#include "system/ranges.hpp"

#include <algorithm>

#include "contract/bernstein_polytope.hpp"
#include "interval/floating_point_scope.hpp"
#include "limits/interruption.hpp"
#include "polynomial/hyperplanes.hpp"
#include "rootbox/error.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::solver {
namespace {

Ranges ranges_of(const Statement& statement, const Condition& left_side, const Box& domain) {
  Ranges ranges;
  const Tape written = compile(statement, {{left_side}, {}}, Expansion::none);
  const Tape expanded = compile(statement, {{left_side}, {}}, Expansion::full);
  Evaluator natural(written);
  Evaluator distributed(expanded);
  if (!natural.evaluate(domain) || !distributed.evaluate(domain)) return ranges;
  ranges.intervals = natural.value(0);
  if (!std::ranges::all_of(written.unknowns, [&](Index i) { return domain[i].is_bounded(); }))
    return ranges;

  BernsteinPolytope polytope(expanded);
  polytope.start(distributed.values());
  ranges.hyperplanes = polytope.range_of(expanded.rows[0]);
  polytope.add_cuts();
  ranges.polytope = polytope.range_of(expanded.rows[0]);
  try {
    const Polynomial polynomial = expand(statement, {&left_side, 1})[0];
    ranges.hyperplanes = hyperplanes_on(polynomial, domain).range();
    ranges.tensor = DensePolynomial(polynomial).on(domain).range();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the tensor bound stays missing.
  }
  return ranges;
}

}  // namespace

RangeList ranges_of(const System& system, const Options& options) {
  validate(options);
  const FloatingPointScope scope;
  const Statement& statement = ExpressionAccess::statement(system);
  const Box domain = statement.domain();
  RangeList result;
  Budget budget(options);
  try {
    const InterruptionScope watching(&budget);
    for (const Condition& condition : statement.conditions) {
      result.constraints.push_back(
          ranges_of(statement, {condition.left_side, Interval::whole()}, domain));
    }
  } catch (const Interrupted&) {
    result.constraints.resize(statement.conditions.size());
    result.is_complete = false;
  }
  return result;
}

}  // namespace rootbox::solver
