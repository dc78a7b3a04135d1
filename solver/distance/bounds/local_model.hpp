// Proofs about the zeros of a chain's gradient, from its mean value form: exclusion, Hansen and
// Sengupta's contraction, convexity by Gershgorin's theorem, and Krawczyk's test.
#pragma once

#include <optional>
#include <span>

#include "distance/bounds/chain.hpp"

namespace rootbox::solver {

/// The gradient as its value at the cells' middle, plus an interval Hessian times the step. Steps
/// are measured in the cells' radii. The proofs work along the eigenvectors of the middle's
/// Hessian, so a slanted valley is bounded as tightly as one along an axis.
class LocalModel {
 public:
  /// `middle` is the sample at the middle of the chain's cells, and `bounds` holds the derivatives
  /// all over the cells.
  LocalModel(const Chain& chain, const Sample& middle, const Derivatives<Interval>& bounds);

  /// False: the gradient vanishes nowhere in the cells.
  [[nodiscard]] bool may_vanish() const;

  /// Shrinks the chain's cells and keeps each zero of the gradient. False: there is none.
  bool contract(std::span<Square> cells) const;

  /// If the measure is proved strictly convex on the cells: a bound on how far the measure falls
  /// below its value at the sample. The sample must lie in the cells.
  [[nodiscard]] std::optional<double> fall_from(const Sample& sample) const;

  /// Whether the zeros of the gradient are proved to lie on one sheet of this dimension: no two
  /// zeros have the same coordinates along that many of the flattest eigenvectors. With dimension
  /// 0, there is at most one.
  [[nodiscard]] bool has_one_sheet(std::size_t dimension) const;

  /// A bound, for each axis, on the distance from a sample in the cells to the only zero, if one
  /// can be proved.
  [[nodiscard]] std::optional<SmallVector<double>> distance_to_zero(const Sample& sample) const;

 private:
  struct Row {
    Interval value;
    SmallVector<Interval> slopes;
  };

  // The combination of the gradient's entries with these weights.
  [[nodiscard]] Row combined(const SmallVector<double>& weights) const;
  [[nodiscard]] SmallVector<double> inverse_row(std::size_t i) const;
  // The Hessian between two eigenvectors, each divided by the root of its eigenvalue.
  [[nodiscard]] Interval normalised(const Row& first, std::size_t second) const;
  [[nodiscard]] SmallVector<double> normalised_vector(std::size_t k) const;
  [[nodiscard]] Eigensystem eigensystem_at(const Sample& sample);

  const Chain& chain_;
  std::size_t size_;
  SmallVector<double> radii_;
  SmallVector<double> values_;  // These four are the scaled gradient and Hessian, each ± an error.
  SmallVector<double> value_errors_;
  SmallMatrix<double> slopes_;
  SmallMatrix<double> slope_errors_;
  Eigensystem eigensystem_;
};

}  // namespace rootbox::solver
