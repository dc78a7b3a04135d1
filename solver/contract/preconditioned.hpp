// Hyperplane bounds solved without a linear program. Multiplied by the inverse of their slopes, the
// equations bound one unknown each. Near a simple root this converges as Newton's method does.
#pragma once

#include <vector>

#include "contract/propagation.hpp"
#include "expression/linear_bounds.hpp"

namespace rootbox::solver {

class Preconditioned final : public Contractor {
 public:
  explicit Preconditioned(Tape tape);

  bool contract(Box& box) override;

 private:
  bool collect_forms();
  void combine_forms();

  Propagation propagation_;  // Tighter values give tighter remainders.
  LinearBounds bounds_;
  LinearForm form_;
  Lines<double> columns_;  // One for each step.
  std::vector<double> offsets_;
  std::vector<double> noises_;
  Matrix inverse_;
  // Row i of the product reads: diagonal z[i] + centre lies within ± spread.
  std::vector<double> diagonal_;
  std::vector<double> centres_;
  std::vector<double> spreads_;
  std::vector<double> column_;
};

}  // namespace rootbox::solver
