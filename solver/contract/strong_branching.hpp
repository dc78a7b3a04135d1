// Strong branching (Applegate, Bixby, Chvátal and Cook, 1995): picks the unknown to bisect by
// propagating both halves of each. Smear sees only the equations that hold an unknown, while this
// also finds one that determines many others, such as the radius of a circle that many touch.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algebra/matrix.hpp"
#include "contract/propagation.hpp"

namespace rootbox::solver {

class StrongBranching {
 public:
  /// The propagation's tape is the whole system's. `budget` must outlive this object.
  StrongBranching(std::shared_ptr<Propagation> propagation, Budget& budget);

  /// Picks one of the candidates: unknowns with their smear, of which `usual` has the largest.
  /// Picks nothing if probing has lately agreed with smear, and the box is not worth its cost.
  std::optional<Index> pick(const Box& box, std::span<const Entry<double>> candidates, Index usual);

  /// The work that a box is worth at least while probing pays, since the search is then a hard one.
  [[nodiscard]] double least_expected_work() const;

 private:
  // How much the arguments of the equations' nonlinear terms shrink in this half, as a sum of
  // shares of their widths. Those widths are what makes every relaxation loose.
  double gain_of(Index unknown, Interval half);

  std::shared_ptr<Propagation> propagation_;
  Budget& budget_;
  std::size_t number_;             // Of its history in the budget.
  std::vector<bool> is_argument_;  // By step.
  double argument_count_ = 0;
  std::vector<Interval> values_;  // By step, before a probe.
  Box box_;
};

}  // namespace rootbox::solver
