// A method is a short recipe: contractors, a way to split, and a certificate.
#pragma once

#include <memory>
#include <vector>

#include "certify/certificate.hpp"
#include "contract/contractor.hpp"
#include "limits/budget.hpp"
#include "search/bisection.hpp"

namespace rootbox::solver {

/// The search finishes one stage's unknowns before it turns to the next's.
struct Stage {
  std::vector<Index> unknowns;
  AnyContractor contractor;
  /// Picks the side to split; without it, the widest is.
  std::shared_ptr<Smear> smear;
};

struct Strategy {
  std::vector<Stage> stages;
  /// Without it, roots are only enclosed.
  std::unique_ptr<Certificate> certificate;
  /// Whether the contractors shrink every side near a simple root, so that a proof can wait for
  /// that.
  bool converges = false;
};

/// Throws Error if the method cannot take this system. `budget` must outlive the recipe.
Strategy make_strategy(Method method, const Statement& statement, Budget& budget);

}  // namespace rootbox::solver
