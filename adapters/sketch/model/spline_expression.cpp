#include "sketch/model/spline_expression.hpp"

#include <algorithm>
#include <utility>

#include "constraint/spline_function.hpp"
#include "expression/piecewise_polynomial.hpp"
#include "geometry/read/read_values.hpp"
#include "sketch/model/constraint_system.hpp"

namespace rootbox::adapters {
namespace {

using solver::PolynomialPiece;
using solver::Tensor;

Tensor zero(std::size_t degree) { return {{degree, 0}, std::vector<Interval>(degree + 1)}; }

// The B-spline basis functions that are not zero on this knot span, in Bernstein form, by the
// recurrence of Cox and de Boor.
std::vector<Tensor> basis_after(std::span<const double> knots, std::size_t span,
                                std::size_t degree) {
  const auto ramp = [&](double from, double to) {
    const Interval extent = Interval(to) - from;
    return Tensor({1, 0}, {(Interval(knots[span]) - from) / extent,
                           (Interval(knots[span + 1]) - from) / extent});
  };
  std::vector<Tensor> basis{Tensor({0, 0}, {1})};
  for (std::size_t p = 1; p <= degree; ++p) {
    std::vector<Tensor> next(p + 1, zero(p));
    for (std::size_t j = 0; j < p; ++j) {
      const double low = knots[span + j + 1 - p];
      const double high = knots[span + j + 1];
      next[j] = next[j] + ramp(high, low) * basis[j];
      next[j + 1] = ramp(low, high) * basis[j];
    }
    basis = std::move(next);
  }
  return basis;
}

// One more period on each side lets Newton's method pass the seam.
std::shared_ptr<const solver::BinaryFunction> function_of(std::vector<PolynomialPiece> polynomials,
                                                          const Ranges& domain,
                                                          std::array<bool, 2> is_periodic) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto [low, high] = domain[axis];
    const std::size_t count = is_periodic[axis] ? polynomials.size() : 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Interval side = polynomials[i].rectangle[axis];
      for (const Interval moved : {Interval(high + (side.low - low), high + (side.high - low)),
                                   Interval(low - (high - side.low), low - (high - side.high))}) {
        polynomials.push_back(polynomials[i]);
        polynomials.back().rectangle[axis] = moved;
      }
    }
  }
  return std::make_shared<const solver::PiecewisePolynomial>(std::move(polynomials));
}

// Whether the pieces end, along this axis, where they begin.
bool closes(std::span<const Piece> pieces, const Ranges& domain, std::size_t axis) {
  constexpr double kLargestGap = 1e-9;  // Of a patch's size. Allows for rounded poles.
  const Piece& first = pieces.front();
  const auto last = std::ranges::find_if(pieces, [&](const Piece& piece) {
    return piece.spans[axis].covered().high == domain[axis].high &&
           piece.spans[1 - axis].covered() == first.spans[1 - axis].covered();
  });
  if (last == pieces.end() || !(domain[axis].width() > 0)) return false;
  const Vec3 gap = axis == 0 ? last->patch.point(1, 0.5) - first.patch.point(0, 0.5)
                             : last->patch.point(0.5, 1) - first.patch.point(0.5, 0);
  return length(gap) < kLargestGap * first.patch.size();
}

template <class TypeEntry>
Coordinates combination(std::span<const Coordinates> controls, TypeEntry term) {
  Coordinates sum(controls[0].size());
  for (std::size_t i = 0; i < controls.size(); ++i) {
    const Expression coefficient = term(i);
    for (std::size_t axis = 0; axis < sum.size(); ++axis) {
      if (solver::ExpressionAccess::constant(controls[i][axis]) != Interval(0))
        sum[axis] += coefficient * controls[i][axis];
    }
  }
  return sum;
}

}  // namespace

SplineExpression::SplineExpression(const SketchSpline& spline)
    : is_periodic_{spline.periodic, false} {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const std::size_t count = spline.poles.size();
  const std::vector<double>& knots = spline.knots;
  domain_ = {Interval(knots[degree], knots[knots.size() - 1 - degree]), Interval(0)};
  std::vector<std::vector<PolynomialPiece>> polynomials(count + 1);  // The last is the weight.
  for (std::size_t span = degree; span + degree + 1 < knots.size(); ++span) {
    if (knots[span] == knots[span + 1]) continue;
    for (std::vector<PolynomialPiece>& list : polynomials)
      list.push_back({{Interval(knots[span], knots[span + 1]), 0}, zero(degree)});
    const std::vector<Tensor> basis = basis_after(knots, span, degree);
    for (std::size_t j = 0; j <= degree; ++j) {
      const std::size_t pole = (span - degree + j) % count;
      const Tensor term =
          spline.weights.empty() ? basis[j] : basis[j] * Tensor({0, 0}, {spline.weights[pole]});
      for (const std::size_t k : {pole, count})
        polynomials[k].back().polynomial = polynomials[k].back().polynomial + term;
    }
    breaks_[0].push_back(knots[span]);
  }
  for (std::size_t k = 0; k < count; ++k)
    terms_.push_back(function_of(polynomials[k], domain_, is_periodic_));
  if (!spline.weights.empty()) weight_ = function_of(polynomials[count], domain_, is_periodic_);
}

SplineExpression::SplineExpression(std::span<const Piece> pieces) {
  const std::array<std::vector<PolynomialPiece>, 4> polynomials = homogeneous_polynomials(pieces);
  for (const auto& [rectangle, polynomial] : polynomials[0]) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      domain_[axis] = hull(domain_[axis], rectangle[axis]);
      breaks_[axis].push_back(rectangle[axis].low);
    }
  }
  for (std::size_t axis = 0; axis < 2; ++axis) {
    solver::sort_and_merge(breaks_[axis]);
    is_periodic_[axis] = closes(pieces, domain_, axis);
  }
  for (std::size_t k = 0; k < 3; ++k)
    terms_.push_back(function_of(polynomials[k], domain_, is_periodic_));
  if (std::ranges::any_of(pieces, [](const Piece& piece) { return piece.patch.is_rational(); }))
    weight_ = function_of(polynomials[3], domain_, is_periodic_);
}

std::vector<double> SplineExpression::sample_parameters(std::size_t axis) const {
  const std::vector<double>& breaks = breaks_[axis];
  std::vector<double> values;
  // Samples only give first guesses and pictures. A surface gets fewer in each direction, since its
  // grid has their square.
  constexpr std::size_t kCurveSamples = 96;
  constexpr std::size_t kSurfaceSamples = 24;
  const std::size_t wanted = domain_[1].width() > 0 ? kSurfaceSamples : kCurveSamples;
  for (std::size_t i = 0; i < breaks.size() && domain_[axis].width() > 0; ++i) {
    const double end = i + 1 < breaks.size() ? breaks[i + 1] : domain_[axis].high;
    const std::size_t count = 2 + wanted / breaks.size();
    for (std::size_t k = 0; k < count; ++k)
      values.push_back(
          std::lerp(breaks[i], end, static_cast<double>(k) / static_cast<double>(count)));
  }
  values.push_back(domain_[axis].high);
  return values;
}

Coordinates SplineExpression::point(std::span<const Coordinates> controls, const Expression& u,
                                    const Expression& v) const {
  Coordinates sum = combination(controls, [&](std::size_t i) { return applied(terms_[i], u, v); });
  if (!weight_) return sum;
  const Expression weight = applied(weight_, u, v);
  for (Expression& coordinate : sum) coordinate /= weight;
  return sum;
}

Coordinates SplineExpression::tangent(std::span<const Coordinates> controls,
                                      const Expression& u) const {
  const auto slope = [&](const Function& function) {
    return function->slopes(u, Expression(0))[0];
  };
  if (!weight_) return combination(controls, [&](std::size_t i) { return slope(terms_[i]); });
  const Expression weight = applied(weight_, u, 0);
  const Expression weight_slope = slope(weight_);
  return combination(controls, [&](std::size_t i) {
    return slope(terms_[i]) * weight - applied(terms_[i], u, 0) * weight_slope;
  });
}

SketchSpline completed(SketchSpline spline) {
  constexpr std::size_t kMostPoles = 200;  // Each point on the spline depends on all poles.
  if (spline.degree < 1 || spline.degree > static_cast<int>(solver::kMaxDegree))
    throw Error("the degree must be from 1 to 25");
  const auto degree = static_cast<std::size_t>(spline.degree);
  const std::size_t count = spline.poles.size();
  if (count < (spline.periodic ? 3 : degree + 1))
    throw Error("there are too few poles for degree " + std::to_string(degree));
  if (count > kMostPoles) throw Error("a B-spline may have at most 200 poles");
  if (spline.periodic && !spline.knots.empty())
    throw Error("a periodic B-spline has even knots, and takes none");
  if (!spline.weights.empty() && spline.weights.size() != count)
    throw Error("there must be one weight for each pole");
  if (!std::ranges::all_of(spline.weights, [](double weight) { return read_number(weight) > 0; }))
    throw Error("a weight must be positive");
  const std::size_t wanted = count + degree + 1 + (spline.periodic ? degree : 0);
  std::vector<double>& knots = spline.knots;
  for (std::size_t i = knots.empty() ? 0 : wanted; i < wanted; ++i)
    knots.push_back(
        static_cast<double>(spline.periodic ? i : std::clamp(i, degree, count) - degree));
  if (knots.size() != wanted) throw Error("there must be " + std::to_string(wanted) + " knots");
  if (!std::ranges::is_sorted(knots, {}, read_number)) throw Error("the knots must not fall");
  for (std::size_t i = 1; i + degree + 1 < wanted; ++i) {
    if (knots[i] == knots[i + degree]) throw Error("a knot repeats too often");
  }
  if (knots[degree] == knots[wanted - 1 - degree])
    throw Error("the knots leave the curve no length");
  return spline;
}

}  // namespace rootbox::adapters
