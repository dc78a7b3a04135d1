// The Lyapunov-Schmidt reduction of a quadratic system whose Jacobian is nearly singular in a few
// directions, as that of a nearly flexible framework is.
//
// Such a system nearly has a manifold of solutions, which lies aslant to every axis, so bisecting
// the unknowns takes millions of boxes. But the coordinates along those directions determine all
// unknowns. So the search bisects only these reduced coordinates, and encloses the rest.
#pragma once

#include <memory>

#include "limits/budget.hpp"
#include "reduction/bordered_newton.hpp"

namespace rootbox::solver {

/// Never changes, so all threads may share it.
class Reduction {
 public:
  /// The reduction of the tape's equations on a box of the whole system. Null unless it is likely
  /// to beat the bisection of unknowns. No unknown is split below `tolerance`.
  static std::shared_ptr<const Reduction> of(const Tape& tape, const Box& box, double tolerance,
                                             Budget& budget);

  Reduction(const Tape& tape, QuadraticSystem system, NearKernel kernel, Box factors,
            double tolerance);

  /// The cell that holds every solution in that box.
  [[nodiscard]] const ReducedCell& whole() const { return whole_; }

  /// Shrinks the cell and keeps every solution in it. False: it is proved to hold none.
  bool contract(ReducedCell& cell, Budget& budget) const;
  /// Narrows a box of the whole system to the cell.
  void store(const ReducedCell& cell, Box& box) const;
  /// Whether the cell is so small that the ordinary search should take over.
  [[nodiscard]] bool is_small(const ReducedCell& cell) const;
  /// Bisects a cell that is not small, and returns the other half.
  [[nodiscard]] ReducedCell split(ReducedCell& cell) const;

 private:
  // Of the unknowns that can be split, the one that has kept the largest share of its width, and
  // that share.
  [[nodiscard]] Entry<double> widest_unknown(const ReducedCell& cell) const;
  // The mean share of their widths that the unknowns have kept.
  [[nodiscard]] double mean_share(const ReducedCell& cell) const;

  Indices unknowns_;  // Their places in the whole system.
  QuadraticSystem system_;
  NearKernel kernel_;
  ReducedCell whole_;
  double tolerance_;
};

}  // namespace rootbox::solver
