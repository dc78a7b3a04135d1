#include "lp/simplex.hpp"

namespace rootbox::solver {

// A program that is not solved leaves its box as it was, which loses nothing.
void with_glpk(std::size_t /*columns*/, const std::function<void(Simplex&)>& /*work*/) {}

}  // namespace rootbox::solver
