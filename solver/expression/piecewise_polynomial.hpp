// Piecewise polynomials as functions in a formula: splines, and the patches of curves and surfaces.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "expression/function.hpp"
#include "polynomial/tensor.hpp"

namespace rootbox::solver {

/// A polynomial in Bernstein form, whose unit square is mapped to `rectangle`. For a curve, the
/// rectangle's second side is the point 0.
struct PolynomialPiece {
  Pair rectangle;
  Tensor polynomial;
};

/// How pieces meet along one parameter.
struct Joints {
  struct Knot {
    double value = 0;
    int continuity = -1;  ///< The derivatives up to this order are continuous there.
  };

  /// Rising. Pieces that meet anywhere else are continuous to the order `between`.
  std::vector<Knot> knots;
  int between = -1;
  /// Zero, or the distance from the first knot to the last. The function then goes on for one
  /// period to each side.
  Interval period = 0;
};

/// The pieces tile a rectangle, and the outermost ones are extrapolated beyond it. The function
/// counts as smooth wherever it is continuous: the proofs use only that the slopes of all pieces
/// bound its differences.
class PiecewisePolynomial final : public BinaryFunction {
 public:
  explicit PiecewisePolynomial(std::vector<PolynomialPiece> pieces,
                               std::array<Joints, 2> joints = {});

  [[nodiscard]] Interval value(Pair x) const override;
  [[nodiscard]] Pair preimage(Pair x, Interval /*y*/) const override { return x; }
  [[nodiscard]] bool is_defined(Pair /*x*/) const override { return true; }
  [[nodiscard]] bool is_smooth(Pair x) const override;
  [[nodiscard]] Pair slopes(Pair x) const override;
  [[nodiscard]] std::array<Expression, 2> slopes(const Expression& u,
                                                 const Expression& v) const override;

  [[nodiscard]] Interval period(std::size_t axis) const { return joints_[axis].period; }
  /// The values of one parameter at which pieces meet, in no order and with repeats.
  [[nodiscard]] std::vector<double> breaks(std::size_t axis) const;
  /// The polynomial on a box that no break cuts, which becomes the unit square.
  [[nodiscard]] Tensor on(Pair box) const;

 private:
  template <class Visit>
  void for_each_piece(Pair x, Visit visit) const;
  [[nodiscard]] Interval extended_side(const PolynomialPiece& piece, std::size_t axis) const;
  [[nodiscard]] const std::shared_ptr<const PiecewisePolynomial>& derivative(
      std::size_t axis) const;

  std::vector<PolynomialPiece> pieces_;
  std::array<Joints, 2> joints_;
  Pair whole_{Interval::empty(), Interval::empty()};
  mutable std::array<std::once_flag, 2> is_derived_;
  mutable std::array<std::shared_ptr<const PiecewisePolynomial>, 2> derivatives_;
};

}  // namespace rootbox::solver
