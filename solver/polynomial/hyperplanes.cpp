#include "polynomial/hyperplanes.hpp"

#include <algorithm>
#include <map>

#include "interval/elementary.hpp"
#include "limits/interruption.hpp"
#include "polynomial/bernstein.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

double tensor_size(const Monomial& axes) {
  double size = 1;
  for (const Power& axis : axes) size *= axis.exponent + 1;
  return size;
}

Interval centre_of(Interval side) { return 0.5 * (Interval(side.low) + side.high); }
Interval half_width_of(Interval side) { return 0.5 * (Interval(side.high) - side.low); }

// Adds slope * z[variable] to a form. The slope's midpoint becomes an entry, and the rest of the
// slope widens the offset.
void add_slope(LinearForm& form, std::uint32_t variable, Interval slope) {
  const double value = slope.is_bounded() ? slope.middle() : 0;
  form.entries.push_back({variable, value});
  form.offset += (slope - value) * Interval(-1, 1);
}

// x^2 lies between its tangent at the centre and its chord.
LinearForm hyperplanes_of_square(std::uint32_t variable, Interval side) {
  LinearForm form{{}, square(centre_of(side)) + square(half_width_of(side)) * Interval(0, 1)};
  add_slope(form, variable, 2 * centre_of(side) * half_width_of(side));
  return form;
}

// For a monomial whose own tensor is too large: the mean value form.
LinearForm mean_value_form(const Monomial& monomial, const Box& box) {
  LinearForm form{{}, 1};
  for (const auto& [i, exponent] : monomial) form.offset *= pow(centre_of(box[i]), exponent);
  for (const auto& [i, exponent] : monomial) {
    Interval slope = exponent * half_width_of(box[i]);
    for (const auto& [j, other] : monomial) slope *= pow(box[j], j == i ? other - 1 : other);
    add_slope(form, i, slope);
  }
  return form;
}

LinearForm hyperplanes_of(const Monomial& monomial, const Box& box) {
  // A heuristic: the Bernstein form is tighter than the mean value form, but its cost grows with
  // the number of coefficients.
  constexpr double kLargestTensor = 200;
  if (monomial.size() == 1 && monomial[0].exponent == 2) {
    return hyperplanes_of_square(monomial[0].variable, box[monomial[0].variable]);
  }
  if (tensor_size(monomial) > kLargestTensor) return mean_value_form(monomial, box);
  return DensePolynomial(Polynomial(1, monomial)).hyperplanes_on(box);
}

}  // namespace

DensePolynomial::DensePolynomial(const Polynomial& sparse) : axes_(sparse.degrees()) {
  const double size = tensor_size(axes_);
  if (size > kMostCoefficients) {
    throw Error("a constraint's tensor would have more than a million coefficients");
  }
  constexpr int kHighestDegree = 200;  // Converting an axis costs the square of its degree.
  if (std::ranges::any_of(axes_, [](Power axis) { return axis.exponent > kHighestDegree; })) {
    throw Error("a constraint's tensor would have a degree above 200");
  }
  coefficients_.resize(static_cast<std::size_t>(size));
  constexpr std::size_t kNanosecondsPerCoefficient = 10;
  interruption_point(kNanosecondsPerCoefficient * coefficients_.size());
  for (const auto& [monomial, coefficient] : sparse.terms()) {
    std::size_t index = 0;
    std::size_t stride = 1;
    auto power = monomial.begin();
    for (const Power& axis : axes_) {
      if (power != monomial.end() && power->variable == axis.variable) {
        index += stride * static_cast<std::size_t>(power++->exponent);
      }
      stride *= static_cast<std::size_t>(axis.exponent) + 1;
    }
    coefficients_[index] = coefficient;
  }
}

Tensor DensePolynomial::on(const Box& box) const {
  std::vector<std::size_t> degrees;
  Box sides;
  for (const auto& [variable, degree] : axes_) {
    degrees.push_back(static_cast<std::size_t>(degree));
    sides.push_back(box[variable]);
  }
  return Tensor::from_powers(std::move(degrees), coefficients_, sides);
}

LinearForm DensePolynomial::hyperplanes_on(const Box& box) const {
  const Tensor tensor = on(box);
  // The Greville abscissa of coefficient i of degree d is z = (2 i - d) / d. At the centre, the
  // derivative of basis function i along z is that function's value times 2 i - d.
  std::vector<double> basis{1};
  for (const std::size_t degree : tensor.degrees()) {
    std::vector<double> values(degree + 1);
    std::vector<double> unused(degree + 1);
    bernstein_basis(0.5, values, unused);
    std::vector<double> products;
    for (const double value : values) {
      for (const double earlier : basis) products.push_back(value * earlier);
    }
    basis = std::move(products);
  }
  LinearForm form{{}, Interval::empty()};
  std::vector<Interval> residuals(tensor.coefficients().begin(), tensor.coefficients().end());
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const double degree = axes_[axis].exponent;
    const auto scaled_abscissa = [&, stride = tensor.stride(axis),
                                  order = tensor.degrees()[axis] + 1](std::size_t k) {
      return 2 * static_cast<double>(k / stride % order) - degree;
    };
    constexpr std::size_t kNanosecondsPerCoefficient = 30;
    interruption_point(kNanosecondsPerCoefficient * residuals.size());
    double slope = 0;
    for (std::size_t k = 0; k < residuals.size(); ++k)
      slope += tensor.coefficients()[k].middle() * basis[k] * scaled_abscissa(k);
    if (!std::isfinite(slope)) continue;
    form.entries.push_back({axes_[axis].variable, slope});
    const Interval step = Interval(slope) / degree;
    for (std::size_t k = 0; k < residuals.size(); ++k) residuals[k] -= scaled_abscissa(k) * step;
  }
  for (const Interval value : residuals) form.offset = hull(form.offset, value);
  return form;
}

LinearForm hyperplanes_on(const Polynomial& polynomial, const Box& box) {
  LinearForm sum;
  std::map<std::uint32_t, Interval> slopes;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    constexpr std::size_t kNanosecondsPerFactorPair = 100;
    interruption_point(kNanosecondsPerFactorPair * monomial.size() * monomial.size());
    const LinearForm term = hyperplanes_of(monomial, box);
    sum.offset += coefficient * term.offset;
    for (const auto& [variable, slope] : term.entries) slopes[variable] += coefficient * slope;
  }
  for (const auto& [variable, slope] : slopes) add_slope(sum, variable, slope);
  return sum;
}

Interval unscaled(Interval side, Interval z) {
  return intersection(side, centre_of(side) + half_width_of(side) * z);
}

}  // namespace rootbox::solver
