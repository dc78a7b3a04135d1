// The strategy of each method of docs/methods.md: its contractors, its bisection rule and its
// certificate.
#pragma once

#include <memory>
#include <vector>

#include "certify/certificate.hpp"
#include "contract/contractor.hpp"
#include "contract/strong_branching.hpp"
#include "limits/budget.hpp"
#include "rootbox/solver.hpp"
#include "search/bisection.hpp"

namespace rootbox::solver {

/// One block of unknowns. The search narrows them to the tolerance before it turns to the next
/// stage.
struct Stage {
  std::vector<Index> unknowns;
  AnyContractor contractor;
  /// Picks the side to split. If null, the widest side is split.
  std::shared_ptr<Smear> smear;
};

struct Strategy {
  std::vector<Stage> stages;
  /// If null, roots are enclosed but never proved.
  std::unique_ptr<Certificate> certificate;
  /// Whether the contractors shrink every side near a simple root. If so, no proof is tried until
  /// they do.
  bool converges = false;
  /// If not null, it may overrule a stage's smear.
  std::unique_ptr<StrongBranching> strong_branching{};
};

/// Throws Error if the method cannot take this system. `budget` must outlive the strategy.
Strategy make_strategy(Method method, const Statement& statement, LpEngine lp, Budget& budget);

}  // namespace rootbox::solver
