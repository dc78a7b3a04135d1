#include "system/recipe.hpp"

#include "contract/preconditioned.hpp"
#include "contract/propagation.hpp"

namespace rootbox::solver {

Recipe make_recipe(const Statement& statement) {
  const Part whole = Part::whole(statement);
  const auto tape = [&](Expansion expansion) { return compile(statement, whole, expansion); };
  Recipe recipe{{}, krawczyk_certificate()};
  recipe.stages.push_back({whole.unknowns,
                           sequence(std::make_unique<Propagation>(tape(Expansion::none)),
                                    std::make_unique<Preconditioned>(tape(Expansion::helpful))),
                           std::make_unique<Smear>(tape(Expansion::none))});
  return recipe;
}

}  // namespace rootbox::solver
