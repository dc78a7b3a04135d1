#include "system/strategy.hpp"

#include <utility>

#include "contract/catalogue.hpp"
#include "rootbox/error.hpp"
#include "system/blocks.hpp"

namespace rootbox::solver {
namespace {

Strategy automatic(const Statement& statement, Budget& budget) {
  const auto propagation =
      std::make_shared<Propagation>(compile(statement, Part::whole(statement), Expansion::none));
  Strategy recipe{{}, krawczyk_certificate(), true};
  for (const Part& block : blocks_of(statement)) {
    const auto smear = std::make_shared<Smear>(compile(statement, block, Expansion::none));
    const Tape expanded = compile(statement, block, Expansion::helpful);
    const auto lp_size = static_cast<double>(block.unknowns.size() * expanded.steps.size());
    const AnyContractor steps =
        fallback(sequence({propagation, preconditioned_hyperplanes(expanded, budget),
                           adaptive(shaving(propagation, smear, budget), budget, 0)}),
                 adaptive(propagated_lp(expanded, budget), budget, 3e3 + 60 * lp_size));
    recipe.stages.push_back({block.unknowns, steps, smear});
  }
  return recipe;
}

// A paper's method takes the system whole, and splits the widest side.
Strategy plain(const Statement& statement, AnyContractor contractor,
               std::unique_ptr<Certificate> certificate) {
  return {{{Part::whole(statement).unknowns, std::move(contractor), nullptr}},
          std::move(certificate)};
}

Strategy recipe_of(Method method, const Statement& statement, Budget& budget) {
  constexpr double kWorthARound = 0.8;
  constexpr std::size_t kMostForCones = 50;  // A sum of two cones has 16 n^2 vertices.
  const auto tape = [&](Expansion expansion) {
    return compile(statement, Part::whole(statement), expansion);
  };
  switch (method) {
    case Method::automatic:
      return automatic(statement, budget);
    case Method::interval:
      return plain(statement, std::make_shared<Exclusion>(tape(Expansion::none)), nullptr);
    case Method::cones:
      if (statement.unknowns.size() > kMostForCones) throw Error("it takes at most 50 unknowns");
      // Intervals alone would leave 1 / sqrt(tolerance) boxes at each tangency.
      return plain(statement,
                   only_rejecting(preconditioned_hyperplanes(tape(Expansion::none), budget)),
                   cone_certificate());
    case Method::box_consistency:
      return plain(statement, fixpoint(box_consistency(statement, budget), kWorthARound),
                   krawczyk_certificate());
    case Method::bernstein_lp:
      return plain(statement, bernstein_lp(tape(Expansion::full), budget),
                   kantorovich_certificate(statement));
    case Method::hyperplane:
      return plain(statement, hyperplane_lp(statement, budget), miranda_certificate());
    case Method::naive_lp:
      return plain(statement, tensor_lp(statement, budget), miranda_certificate());
    case Method::projected_polyhedron:
      return plain(statement, projected_polyhedron(statement, budget), miranda_certificate());
  }
  throw Error("there is no such method");
}

}  // namespace

Strategy make_strategy(Method method, const Statement& statement, Budget& budget) {
  try {
    return recipe_of(method, statement, budget);
  } catch (const Error& error) {
    if (method == Method::automatic) throw;
    throw Error(std::string("this method cannot take the system: ") + error.what());
  }
}

}  // namespace rootbox::solver
