// A method is a short recipe: contractors, a way to split, and a certificate.
#pragma once

#include <memory>
#include <vector>

#include "certify/certificate.hpp"
#include "contract/contractor.hpp"
#include "system/splitter.hpp"

namespace rootbox::solver {

/// The search finishes one stage's unknowns before it turns to the next's.
struct Stage {
  std::vector<Index> unknowns;
  AnyContractor contractor;
  /// Picks the side to split; without it, the widest is.
  std::unique_ptr<Smear> smear;
};

struct Recipe {
  std::vector<Stage> stages;
  /// Without it, roots are only enclosed.
  std::unique_ptr<Certificate> certificate;
};

Recipe make_recipe(const Statement& statement);

}  // namespace rootbox::solver
