#include "polynomial/tensor.hpp"

#include <array>
#include <utility>

#include "interval/exact.hpp"
#include "limits/interruption.hpp"
#include "polynomial/bernstein.hpp"

namespace rootbox::solver {
namespace {

// De Casteljau's algorithm: to the coefficients on [t, 1], and to those on [0, t].
void drop_before(Strip<Interval> c, Interval t) {
  const Interval rest = 1 - t;
  for (std::size_t count = c.degree; count > 0; --count) {
    for (std::size_t i = 0; i < count; ++i) c[i] = rest * c[i] + t * c[i + 1];
  }
}
void drop_after(Strip<Interval> c, Interval t) {
  const Interval rest = 1 - t;
  for (std::size_t level = 0; level < c.degree; ++level) {
    for (std::size_t i = c.degree; i > level; --i) c[i] = rest * c[i - 1] + t * c[i];
  }
}

// Restricts to `part` by two subdivisions. The first keeps the longer side, so that the second
// never divides by a small number.
void cut(Strip<Interval> c, Interval part) {
  if (std::abs(1 - part.low) > std::abs(part.high)) {
    drop_before(c, part.low);
    drop_after(c, (Interval(part.high) - part.low) / (1 - Interval(part.low)));
  } else {
    drop_after(c, part.high);
    drop_before(c, Interval(part.low) / part.high);
  }
}

}  // namespace

Tensor::Tensor(std::vector<std::size_t> degrees, std::vector<Interval> coefficients)
    : degrees_(std::move(degrees)), coefficients_(std::move(coefficients)) {}

std::size_t Tensor::stride(std::size_t axis) const {
  std::size_t result = 1;
  for (std::size_t k = 0; k < axis; ++k) result *= degrees_[k] + 1;
  return result;
}

template <class Change>
void Tensor::for_each_strip(std::size_t axis, Change change) {
  const std::size_t step = stride(axis);
  for (std::size_t slab = 0; slab < coefficients_.size(); slab += step * (degrees_[axis] + 1)) {
    for (std::size_t first = slab; first < slab + step; ++first) {
      change(Strip<Interval>{&coefficients_[first], degrees_[axis], step});
    }
  }
}

Tensor Tensor::from_powers(std::vector<std::size_t> degrees, std::vector<Interval> powers,
                           std::span<const Interval> box) {
  Tensor result(std::move(degrees), std::move(powers));
  for (std::size_t axis = 0; axis < box.size(); ++axis) {
    // Horner's rule. Multiplying by x, whose coefficients are the side's ends, raises the degree by
    // one.
    std::vector<std::array<Interval, 2>> factors;
    for (std::size_t degree = 1; degree <= result.degrees_[axis]; ++degree) {
      for (std::size_t i = degree + 1; i-- > 0;) {
        const Interval fraction =
            exact_quotient(static_cast<double>(i), static_cast<double>(degree));
        factors.push_back({exact_product(exact_sum(1, -fraction), box[axis].low),
                           exact_product(fraction, box[axis].high)});
      }
    }
    std::vector<Interval> sum;
    result.for_each_strip(axis, [&](Strip<Interval> c) {
      constexpr std::size_t kNanosecondsPerFactor = 20;
      interruption_point(kNanosecondsPerFactor * factors.size());
      sum.assign(c.degree + 1, 0);
      sum[0] = c[c.degree];
      auto factor = factors.begin();
      for (std::size_t degree = 1; degree <= c.degree; ++degree) {
        for (std::size_t i = degree + 1; i-- > 0; ++factor) {
          sum[i] = c[c.degree - degree] + (*factor)[0] * sum[i] +
                   (i > 0 ? (*factor)[1] * sum[i - 1] : 0);
        }
      }
      for (std::size_t i = 0; i <= c.degree; ++i) c[i] = sum[i];
    });
  }
  return result;
}

Tensor Tensor::on(std::span<const Interval> box) const {
  Tensor result = *this;
  for (std::size_t axis = 0; axis < degrees_.size(); ++axis) {
    if (degrees_[axis] == 0 || box[axis] == Interval(0, 1)) continue;
    result.for_each_strip(axis, [&](Strip<Interval> c) { cut(c, box[axis]); });
  }
  return result;
}

Tensor Tensor::derivative(std::size_t axis) const {
  const std::size_t degree = degrees_[axis];
  if (degree == 0) return {std::vector<std::size_t>(degrees_.size()), {0}};
  Tensor result(degrees_, {});
  --result.degrees_[axis];
  const std::size_t step = stride(axis);
  for (std::size_t i = 0; i < coefficients_.size(); ++i) {
    if (i / step % (degree + 1) == degree) continue;
    result.coefficients_.push_back(static_cast<double>(degree) *
                                   (coefficients_[i + step] - coefficients_[i]));
  }
  return result;
}

Interval Tensor::range() const {
  Interval result = Interval::empty();
  for (const Interval coefficient : coefficients_) result = hull(result, coefficient);
  return result;
}

bool Tensor::may_vanish_on(std::size_t axis, bool high) const {
  for (std::size_t k = 0; k < coefficients_.size(); ++k) {
    if (index_along(axis, k) == (high ? degrees_[axis] : 0) && !coefficients_[k].contains(0))
      return false;
  }
  return degrees_[axis] > 0;
}

Tensor Tensor::divided_at(std::size_t axis, bool high) const {
  Tensor result(degrees_, {});
  --result.degrees_[axis];
  for (std::size_t k = 0; k < coefficients_.size(); ++k) {
    const std::size_t steps = high ? degrees_[axis] - index_along(axis, k) : index_along(axis, k);
    if (steps > 0)
      result.coefficients_.push_back(coefficients_[k] * static_cast<double>(degrees_[axis]) /
                                     static_cast<double>(steps));
  }
  return result;
}

std::vector<Interval> Tensor::binomials() const {
  std::vector<Interval> result{1};
  for (const std::size_t degree : degrees_) {
    const std::size_t count = result.size();
    Interval binomial = 1;
    for (std::size_t i = 1; i <= degree; ++i) {
      binomial = exact_quotient(exact_product(binomial, static_cast<double>(degree + 1 - i)),
                                static_cast<double>(i));
      for (std::size_t k = 0; k < count; ++k) result.push_back(exact_product(binomial, result[k]));
    }
  }
  return result;
}

Tensor operator+(Tensor a, const Tensor& b) {
  for (std::size_t k = 0; k < a.coefficients_.size(); ++k) a.coefficients_[k] += b.coefficients_[k];
  return a;
}

Tensor operator-(Tensor a, const Tensor& b) {
  for (std::size_t k = 0; k < a.coefficients_.size(); ++k) a.coefficients_[k] -= b.coefficients_[k];
  return a;
}

// With each coefficient scaled by its binomials, the product is a convolution.
Tensor operator*(const Tensor& a, const Tensor& b) {
  Tensor result(a.degrees_, {});
  for (std::size_t axis = 0; axis < a.degrees_.size(); ++axis)
    result.degrees_[axis] += b.degrees_[axis];
  const auto scaled = [&](const Tensor& factor) {
    std::vector<std::pair<std::size_t, Interval>> terms;
    for (const Interval binomial : factor.binomials()) {
      std::size_t place = 0;
      for (std::size_t axis = 0; axis < a.degrees_.size(); ++axis)
        place += factor.index_along(axis, terms.size()) * result.stride(axis);
      terms.emplace_back(place, binomial * factor.coefficients_[terms.size()]);
    }
    return terms;
  };
  const std::vector<Interval> binomials = result.binomials();
  result.coefficients_.resize(binomials.size());
  const auto others = scaled(b);
  for (const auto& [place, x] : scaled(a)) {
    for (const auto& [other, y] : others) result.coefficients_[place + other] += x * y;
  }
  for (std::size_t k = 0; k < binomials.size(); ++k)
    result.coefficients_[k] = result.coefficients_[k] / binomials[k];
  return result;
}

}  // namespace rootbox::solver
