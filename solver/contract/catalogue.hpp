// The contractors from which system/strategy.cpp builds each method. Each one's source file names
// its paper. A budget must outlive its contractor.
#pragma once

#include <memory>

#include "contract/exclusion.hpp"
#include "contract/propagation.hpp"
#include "limits/budget.hpp"
#include "rootbox/solver.hpp"
#include "search/bisection.hpp"

namespace rootbox::solver {

/// An interval Newton step on hyperplane bounds, preconditioned by the inverse of their slopes. It
/// needs no linear program, and converges quadratically near a simple root.
AnyContractor preconditioned_hyperplanes(Tape tape, Budget& budget);

/// 3B shaving with constructive disjunction (3BCID): cuts each unknown of `smear` into slices,
/// propagates each slice, and keeps the hull of the results.
AnyContractor shaving(std::shared_ptr<Propagation> propagation, std::shared_ptr<Smear> smear,
                      Budget& budget);

/// Linear programs over the Bernstein polytope, built on the steps' natural interval extensions.
AnyContractor bernstein_lp(Tape tape, LpEngine engine, Budget& budget);
/// As `bernstein_lp`, but built on the tighter intervals that HC4 propagation gives. A system of
/// hundreds of terms gets no cuts.
AnyContractor propagated_lp(Tape tape, LpEngine engine, Budget& budget);
/// A first estimate of one call of `propagated_lp`, in rough nanoseconds. `adaptive` corrects it.
double work_of_propagated_lp(const Tape& tape);

/// Box consistency, by univariate interval Newton steps on the natural and the distributed form of
/// each constraint, and on its Taylor form.
AnyContractor box_consistency(const Statement& statement, Budget& budget);

// These three throw Error unless the constraints are polynomials, and the last two also if a tensor
// would be too large.

/// Two hyperplanes round each monomial, summed, and linear programs between the sums.
AnyContractor hyperplane_lp(const Statement& statement, LpEngine engine, Budget& budget);
/// Two hyperplanes round the coefficients of each tensor Bernstein form, and linear programs.
AnyContractor tensor_lp(const Statement& statement, LpEngine engine, Budget& budget);
/// The convex hull of each tensor's coefficients, projected along all unknowns but one.
AnyContractor projected_polyhedron(const Statement& statement, Budget& budget);

}  // namespace rootbox::solver
