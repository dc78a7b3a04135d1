#include "expression/piecewise_polynomial.hpp"

#include <algorithm>
#include <utility>

#include "expression/graph.hpp"

namespace rootbox::solver {
namespace {

Interval extent(Interval side) { return Interval(side.high) - side.low; }

std::vector<PolynomialPiece> derivatives(std::vector<PolynomialPiece> pieces, std::size_t axis) {
  for (auto& [rectangle, polynomial] : pieces) {
    polynomial = polynomial.derivative(axis);
    if (rectangle[axis].width() > 0)
      polynomial = polynomial * Tensor({0, 0}, {1 / extent(rectangle[axis])});
  }
  return pieces;
}

class PiecewisePolynomial final : public BinaryFunction {
 public:
  explicit PiecewisePolynomial(std::vector<PolynomialPiece> pieces)
      : pieces_(std::move(pieces)), slopes_{derivatives(pieces_, 0), derivatives(pieces_, 1)} {
    for (const PolynomialPiece& piece : pieces_) {
      for (std::size_t axis = 0; axis < 2; ++axis)
        whole_[axis] = hull(whole_[axis], piece.rectangle[axis]);
    }
  }

  [[nodiscard]] Interval value(Pair x) const override { return range_on(pieces_, x); }
  [[nodiscard]] Pair preimage(Pair x, Interval /*y*/) const override { return x; }
  [[nodiscard]] bool is_defined(Pair /*x*/) const override { return true; }
  [[nodiscard]] bool is_smooth(Pair x) const override {
    return std::ranges::count_if(
               pieces_, [&](const PolynomialPiece& piece) { return meets(piece, x); }) == 1;
  }
  [[nodiscard]] Pair slopes(Pair x) const override {
    return {range_on(slopes_[0], x), range_on(slopes_[1], x)};
  }
  [[nodiscard]] std::array<Expression, 2> slopes(const Expression& u,
                                                 const Expression& v) const override {
    return {applied(piecewise_polynomial(slopes_[0]), u, v),
            applied(piecewise_polynomial(slopes_[1]), u, v)};
  }

 private:
  // The piece's range along `axis`, extended to infinity where the piece is an outermost one.
  [[nodiscard]] Interval extended_side(const PolynomialPiece& piece, std::size_t axis) const {
    const Interval side = piece.rectangle[axis];
    return {side.low == whole_[axis].low ? -kInfinity : side.low,
            side.high == whole_[axis].high ? kInfinity : side.high};
  }

  [[nodiscard]] bool meets(const PolynomialPiece& piece, Pair x) const {
    return extended_side(piece, 0).meets(x[0]) && extended_side(piece, 1).meets(x[1]);
  }

  [[nodiscard]] Interval range_on(const std::vector<PolynomialPiece>& pieces, Pair x) const {
    if (!x[0].is_bounded() || !x[1].is_bounded()) return Interval::whole();
    Interval range = Interval::empty();
    for (const PolynomialPiece& piece : pieces) {
      if (!meets(piece, x)) continue;
      Pair window{};
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const Interval side = piece.rectangle[axis];
        if (side.width() > 0)
          window[axis] =
              (intersection(x[axis], extended_side(piece, axis)) - side.low) / extent(side);
      }
      range = hull(range, piece.polynomial.on(window).range());
    }
    return range;
  }

  std::vector<PolynomialPiece> pieces_;
  std::array<std::vector<PolynomialPiece>, 2> slopes_;
  Pair whole_{Interval::empty(), Interval::empty()};
};

}  // namespace

std::shared_ptr<const BinaryFunction> piecewise_polynomial(std::vector<PolynomialPiece> pieces) {
  return std::make_shared<PiecewisePolynomial>(std::move(pieces));
}

}  // namespace rootbox::solver
