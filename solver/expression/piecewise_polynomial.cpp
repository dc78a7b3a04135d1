#include "expression/piecewise_polynomial.hpp"

#include <algorithm>
#include <utility>

#include "expression/graph.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

Interval extent(Interval side) { return Interval(side.high) - side.low; }

// The shifts by whole periods that may bring a parameter into the range of the pieces.
std::span<const double> turns_of(const Joints& joints) {
  static constexpr std::array kTurns{0.0, -1.0, 1.0};
  return std::span(kTurns).first(joints.period.high > 0 ? kTurns.size() : 1);
}

Interval shifted(Interval x, double turns, const Joints& joints) {
  return turns == 0 ? x : x + turns * joints.period;
}

// The part of a piece's unit square that a box covers.
Pair window_of(const PolynomialPiece& piece, Pair box) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Interval side = piece.rectangle[axis];
    box[axis] = side.width() > 0 ? (box[axis] - side.low) / extent(side) : 0;
  }
  return box;
}

}  // namespace

PiecewisePolynomial::PiecewisePolynomial(std::vector<PolynomialPiece> pieces,
                                         std::array<Joints, 2> joints)
    : pieces_(std::move(pieces)), joints_(std::move(joints)) {
  for (const PolynomialPiece& piece : pieces_) {
    for (std::size_t axis = 0; axis < 2; ++axis)
      whole_[axis] = hull(whole_[axis], piece.rectangle[axis]);
  }
}

// The piece's range along `axis`, extended to infinity where the piece is an outermost one.
Interval PiecewisePolynomial::extended_side(const PolynomialPiece& piece, std::size_t axis) const {
  const Interval side = piece.rectangle[axis];
  if (joints_[axis].period.high > 0) return side;
  return {side.low == whole_[axis].low ? -kInfinity : side.low,
          side.high == whole_[axis].high ? kInfinity : side.high};
}

// Calls `visit(piece, part, shifted)` with the box shifted by periods, and its part on the piece.
template <class Visit>
void PiecewisePolynomial::for_each_piece(Pair x, Visit visit) const {
  for (const double along_u : turns_of(joints_[0])) {
    for (const double along_v : turns_of(joints_[1])) {
      const Pair moved{shifted(x[0], along_u, joints_[0]), shifted(x[1], along_v, joints_[1])};
      if ((along_u != 0 && !moved[0].meets(whole_[0])) ||
          (along_v != 0 && !moved[1].meets(whole_[1])))
        continue;
      for (const PolynomialPiece& piece : pieces_) {
        const Pair part{intersection(moved[0], extended_side(piece, 0)),
                        intersection(moved[1], extended_side(piece, 1))};
        if (!part[0].is_empty() && !part[1].is_empty()) visit(piece, part, moved);
      }
    }
  }
}

Interval PiecewisePolynomial::value(Pair x) const {
  if (!x[0].is_bounded() || !x[1].is_bounded()) return Interval::whole();
  Interval range = Interval::empty();
  for_each_piece(x, [&](const PolynomialPiece& piece, Pair part, Pair /*moved*/) {
    constexpr std::size_t kNanosecondsPerCoefficient = 100;
    interruption_point(kNanosecondsPerCoefficient * piece.polynomial.coefficients().size());
    range = hull(range, piece.polynomial.on(window_of(piece, part)).range());
  });
  return range.is_empty() ? Interval::whole() : range;
}

bool PiecewisePolynomial::is_smooth(Pair x) const {
  std::size_t count = 0;
  for_each_piece(x,
                 [&](const PolynomialPiece& /*piece*/, Pair /*part*/, Pair /*moved*/) { ++count; });
  if (count < 2) return count == 1;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Joints& joints = joints_[axis];
    const auto jumps = [&](const Joints::Knot& knot) {
      return knot.continuity < 0 &&
             std::ranges::any_of(
                 turns_of(joints),
                 [&](double turns) {
                   return shifted(x[axis], turns, joints).contains(knot.value);
                 });
    };
    if (joints.between < 0 || std::ranges::any_of(joints.knots, jumps)) return false;
  }
  return true;
}

const std::shared_ptr<const PiecewisePolynomial>& PiecewisePolynomial::derivative(
    std::size_t axis) const {
  std::call_once(is_derived_[axis], [&] {
    std::vector<PolynomialPiece> pieces = pieces_;
    for (auto& [rectangle, polynomial] : pieces) {
      polynomial = polynomial.derivative(axis);
      if (rectangle[axis].width() > 0)
        polynomial = polynomial * Tensor({0, 0}, {1 / extent(rectangle[axis])});
    }
    std::array<Joints, 2> joints = joints_;
    --joints[axis].between;
    for (Joints::Knot& knot : joints[axis].knots) --knot.continuity;
    derivatives_[axis] =
        std::make_shared<const PiecewisePolynomial>(std::move(pieces), std::move(joints));
  });
  return derivatives_[axis];
}

Pair PiecewisePolynomial::slopes(Pair x) const {
  return {derivative(0)->value(x), whole_[1].width() > 0 ? derivative(1)->value(x) : 0};
}

std::array<Expression, 2> PiecewisePolynomial::slopes(const Expression& u,
                                                      const Expression& v) const {
  return {applied(derivative(0), u, v), applied(derivative(1), u, v)};
}

std::vector<double> PiecewisePolynomial::breaks(std::size_t axis) const {
  std::vector<double> values;
  for (const PolynomialPiece& piece : pieces_) {
    for (const double turns : turns_of(joints_[axis]))
      values.push_back(piece.rectangle[axis].low + turns * joints_[axis].period.middle());
  }
  return values;
}

Tensor PiecewisePolynomial::on(Pair box) const {
  const Pair centre{box[0].middle(), box[1].middle()};
  Tensor result({0, 0}, {Interval::whole()});
  for_each_piece(centre, [&](const PolynomialPiece& piece, Pair /*part*/, Pair moved) {
    const auto side = [&](std::size_t j) {
      return moved[j] == centre[j] ? box[j] : box[j] + (moved[j] - centre[j]);
    };
    result = piece.polynomial.on(window_of(piece, {side(0), side(1)}));
  });
  return result;
}

}  // namespace rootbox::solver
