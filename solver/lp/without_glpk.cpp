// The stand-in for lp/glpk.cpp in a build without GLPK.
#include "lp/simplex.hpp"

namespace rootbox::solver {

bool has_glpk() { return false; }

// An unsolved program leaves its box as it was, so no solution is lost.
void with_glpk(std::size_t /*columns*/, const std::function<void(Simplex&)>& /*work*/) {}

}  // namespace rootbox::solver
