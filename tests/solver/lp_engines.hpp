// The LP engines of this build, for tests that run with each.
#pragma once

#include <string>
#include <vector>

#include "lp/simplex.hpp"
#include "rootbox/solver.hpp"

namespace rootbox::solver {

inline std::vector<LpEngine> lp_engines() {
  if (has_glpk()) return {LpEngine::dense, LpEngine::glpk};
  return {LpEngine::dense};
}

inline std::string name_of(LpEngine engine) { return engine == LpEngine::glpk ? "glpk" : "dense"; }

}  // namespace rootbox::solver
