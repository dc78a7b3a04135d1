#include "constraint/spline_function.hpp"

#include <algorithm>

#include "expression/graph.hpp"

namespace rootbox::adapters {
namespace {

bool closes(const ControlNet& net, std::size_t axis) {
  const Basis& basis = net.bases[axis];
  const std::array<std::size_t, 2> strides{1, net.bases[0].pole_count};
  const bool is_clamped =
      basis.knots.front() == basis.domain().low && basis.knots.back() == basis.domain().high;
  bool is_closed = basis.degree > 0 && is_clamped;
  for (std::size_t i = 0; i < net.bases[1 - axis].pole_count && is_closed; ++i) {
    const std::size_t first = i * strides[1 - axis];
    const std::size_t last = first + (basis.pole_count - 1) * strides[axis];
    is_closed = net.points[first] == net.points[last] &&
                (net.weights.empty() || net.weights[first] == net.weights[last]);
  }
  return is_closed;
}

// A knot of multiplicity m leaves degree - m derivatives continuous.
solver::Joints joints_of(const ControlNet& net, std::size_t axis) {
  constexpr int kAnalytic = 1000;  // More derivatives than any formula takes.
  const Basis& basis = net.bases[axis];
  solver::Joints joints{{}, kAnalytic, period_of(net, axis)};
  for (auto knot = basis.knots.begin(); knot != basis.knots.end();) {
    const auto next = std::upper_bound(knot, basis.knots.end(), *knot);
    const bool is_end = *knot == basis.domain().low || *knot == basis.domain().high;
    const int continuity = static_cast<int>(basis.degree) - static_cast<int>(next - knot);
    if (basis.domain().contains(*knot) && (!is_end || joints.period.high > 0))
      joints.knots.push_back({*knot, is_end && !basis.periodic ? 0 : continuity});
    knot = next;
  }
  return joints;
}

}  // namespace

std::array<std::vector<solver::PolynomialPiece>, 4> homogeneous_polynomials(
    std::span<const Piece> pieces) {
  std::array<std::vector<solver::PolynomialPiece>, 4> polynomials;
  for (const Piece& piece : pieces) {
    std::array<std::vector<Interval>, 4> coefficients;
    for (const IntervalPole& pole : piece.patch.exact_poles()) {
      for (std::size_t k = 0; k < 3; ++k)
        coefficients[k].push_back(pole.weighted[k] + pole.weight * piece.patch.origin()[k]);
      coefficients[3].push_back(pole.weight);
    }
    const solver::Degrees& degrees = piece.patch.degrees();
    for (std::size_t k = 0; k < 4; ++k) {
      polynomials[k].push_back({{piece.spans[0].covered(), piece.spans[1].covered()},
                                solver::Tensor({degrees[0], degrees[1]}, coefficients[k])});
    }
  }
  return polynomials;
}

Interval period_of(const ControlNet& net, std::size_t axis) {
  const Interval domain = net.bases[axis].domain();
  return net.bases[axis].periodic || closes(net, axis) ? Interval(domain.high) - domain.low : 0;
}

std::array<Expression, 3> spline_formulas(const Spline& spline, const Expression& u,
                                          const Expression& v) {
  const ControlNet& net = *spline.net;
  auto polynomials =
      homogeneous_polynomials(spline.pieces({net.bases[0].domain(), net.bases[1].domain()}));
  const auto leaf = [&](std::size_t k) {
    return applied(std::make_shared<const solver::PiecewisePolynomial>(
                       std::move(polynomials[k]), std::array{joints_of(net, 0), joints_of(net, 1)}),
                   u, v);
  };
  const Expression inverse = net.weights.empty() ? 1 : pow(leaf(3), -1);
  const auto coordinate = [&](std::size_t k) -> Expression {
    // That of a flat spline is a constant, so that an equation on it is seen to be trivial.
    const auto is_level = [&](const Vec3& point) { return point[k] == net.points[0][k]; };
    if (spline.place.is_identity() && std::ranges::all_of(net.points, is_level))
      return net.points[0][k];
    return net.weights.empty() ? leaf(k) : leaf(k) * inverse;
  };
  return {coordinate(0), coordinate(1), coordinate(2)};
}

}  // namespace rootbox::adapters
