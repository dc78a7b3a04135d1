// Polynomials in the tensor-product Bernstein basis, with intervals as coefficients.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "interval/interval.hpp"

namespace rootbox::solver {

/// A polynomial by its Bernstein coefficients on the unit cube. The first axis runs fastest.
class Tensor {
 public:
  Tensor() = default;
  Tensor(std::vector<std::size_t> degrees, std::vector<Interval> coefficients);

  /// Converts from the power basis, whose coefficients have the same layout. The bounded `box` is
  /// mapped to the unit cube.
  static Tensor from_powers(std::vector<std::size_t> degrees, std::vector<Interval> powers,
                            std::span<const Interval> box);

  [[nodiscard]] std::span<const std::size_t> degrees() const { return degrees_; }
  [[nodiscard]] std::span<const Interval> coefficients() const { return coefficients_; }
  /// The distance in `coefficients` between neighbours along an axis.
  [[nodiscard]] std::size_t stride(std::size_t axis) const;

  /// The same polynomial, reparametrized so that the bounded `box` becomes the unit cube. The box
  /// may extend beyond the present unit cube.
  [[nodiscard]] Tensor on(std::span<const Interval> box) const;
  [[nodiscard]] Tensor derivative(std::size_t axis) const;
  /// Encloses the values on the unit cube, by the convex hull property.
  [[nodiscard]] Interval range() const;

  /// Whether the degree along `axis` is positive, and the polynomial may be zero on the whole face
  /// of the cube at which that coordinate is 1 (if `high`) or 0.
  [[nodiscard]] bool may_vanish_on(std::size_t axis, bool high) const;
  /// The quotient by 1 - x (if `high`) or by x, where x is the coordinate `axis`. The polynomial is
  /// assumed to be zero where the divisor is.
  [[nodiscard]] Tensor divided_at(std::size_t axis, bool high) const;

  /// The degrees of a sum's two terms must be the same.
  friend Tensor operator+(Tensor a, const Tensor& b);
  friend Tensor operator-(Tensor a, const Tensor& b);
  friend Tensor operator*(const Tensor& a, const Tensor& b);

 private:
  [[nodiscard]] std::size_t index_along(std::size_t axis, std::size_t k) const {
    return k / stride(axis) % (degrees_[axis] + 1);
  }
  /// For each coefficient, the product of its binomial coefficients along all axes.
  [[nodiscard]] std::vector<Interval> binomials() const;
  template <class Change>
  void for_each_strip(std::size_t axis, Change change);

  std::vector<std::size_t> degrees_;
  std::vector<Interval> coefficients_;
};

}  // namespace rootbox::solver
