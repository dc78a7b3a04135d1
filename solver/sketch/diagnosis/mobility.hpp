// The degrees of freedom and the redundancy of a constraint system, from the rank of its Jacobian
// near a solution.
#pragma once

#include "limits/budget.hpp"
#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

struct Mobility {
  std::size_t freedom = 0;
  /// For each variable, whether some motion changes it.
  std::vector<bool> moves;
  /// For each dependent equation, its circuit: a minimal dependent set of equations.
  std::vector<Indices> circuits;
  /// All equations, with the dependent ones last.
  Indices equations;
  /// Proved: the independent equations have an isolated solution next to the point.
  bool is_certified = false;
  /// False if the budget stopped that proof, or the search for the rank.
  bool is_complete = true;
};

Mobility mobility_at(const ConstraintSystem& system, const Point& x, Budget& budget);

}  // namespace rootbox::solver
