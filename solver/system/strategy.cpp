#include "system/strategy.hpp"

#include <utility>

#include "certify/root_bound.hpp"
#include "contract/catalogue.hpp"
#include "rootbox/error.hpp"
#include "system/blocks.hpp"

namespace rootbox::solver {
namespace {

// For each block: HC4, a preconditioned Newton step and, where they pay, 3B shaving and linear
// programs. Bisection goes by smear and, where it pays, by strong branching.
Strategy automatic(const Statement& statement, LpEngine lp, Budget& budget) {
  const auto propagation = std::make_shared<Propagation>(
      compile(statement, Subsystem::whole(statement), Expansion::none));
  const Box domain = statement.domain();
  Strategy strategy{{}, krawczyk_certificate(), true};
  for (const Subsystem& block : blocks_of(statement)) {
    const auto smear = std::make_shared<Smear>(compile(statement, block, Expansion::none));
    const Tape expanded = compile(statement, block, Expansion::selective);
    AnyContractor steps = fallback(
        sequence({propagation, preconditioned_hyperplanes(expanded, budget),
                  adaptive(shaving(propagation, smear, budget), budget, 0)}),
        adaptive(propagated_lp(expanded, lp, budget), budget, work_of_propagated_lp(expanded)));
    if (!is_bounded(domain)) steps = sequence({root_bound(statement, block), steps});
    strategy.stages.push_back({block.unknowns, steps, smear});
  }
  if (statement.equation_count() >= statement.unknowns.size())
    strategy.strong_branching = std::make_unique<StrongBranching>(propagation, budget);
  return strategy;
}

// A paper's method takes the system whole, and splits the widest side.
Strategy single_stage(const Statement& statement, AnyContractor contractor,
                      std::unique_ptr<Certificate> certificate) {
  return {{{Subsystem::whole(statement).unknowns, std::move(contractor), nullptr}},
          std::move(certificate)};
}

Strategy strategy_of(Method method, const Statement& statement, LpEngine lp, Budget& budget) {
  // Box consistency is repeated while some side shrinks below this share of its width.
  constexpr double kFixpointRatio = 0.8;
  constexpr std::size_t kMostForCones = 50;  // A sum of two cones has 16 n^2 vertices.
  const auto tape = [&](Expansion expansion) {
    return compile(statement, Subsystem::whole(statement), expansion);
  };
  switch (method) {
    case Method::automatic:
      return automatic(statement, lp, budget);
    case Method::interval:
      return single_stage(statement, std::make_shared<Exclusion>(tape(Expansion::none)), nullptr);
    case Method::cones:
      if (statement.unknowns.size() > kMostForCones) throw Error("it takes at most 50 unknowns");
      // Intervals alone would leave 1 / sqrt(tolerance) boxes at each tangency.
      return single_stage(statement,
                          only_rejecting(preconditioned_hyperplanes(tape(Expansion::none), budget)),
                          cone_certificate());
    case Method::box_consistency:
      return single_stage(statement, fixpoint(box_consistency(statement, budget), kFixpointRatio),
                          krawczyk_certificate());
    case Method::bernstein_lp:
      return single_stage(statement, bernstein_lp(tape(Expansion::full), lp, budget),
                          kantorovich_certificate(statement));
    case Method::hyperplane:
      return single_stage(statement, hyperplane_lp(statement, lp, budget), miranda_certificate());
    case Method::naive_lp:
      return single_stage(statement, tensor_lp(statement, lp, budget), miranda_certificate());
    case Method::projected_polyhedron:
      return single_stage(statement, projected_polyhedron(statement, budget),
                          miranda_certificate());
  }
  throw Error("there is no such method");
}

}  // namespace

Strategy make_strategy(Method method, const Statement& statement, LpEngine lp, Budget& budget) {
  try {
    return strategy_of(method, statement, lp, budget);
  } catch (const Error& error) {
    if (method == Method::automatic) throw;
    throw Error(std::string("this method cannot take the system: ") + error.what());
  }
}

}  // namespace rootbox::solver
