// The dense tensor Bernstein form, with intervals as coefficients.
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

  /// From the coefficients of the powers, laid out alike, with this bounded box as the unit cube.
  static Tensor from_powers(std::vector<std::size_t> degrees, std::vector<Interval> powers,
                            std::span<const Interval> box);

  [[nodiscard]] std::span<const std::size_t> degrees() const { return degrees_; }
  [[nodiscard]] std::span<const Interval> coefficients() const { return coefficients_; }
  /// The distance in `coefficients` between neighbours along an axis.
  [[nodiscard]] std::size_t stride(std::size_t axis) const;

  /// The same polynomial with this bounded box, which may reach anywhere, as its unit cube.
  [[nodiscard]] Tensor on(std::span<const Interval> box) const;
  [[nodiscard]] Tensor derivative(std::size_t axis) const;
  /// Holds its values on the unit cube.
  [[nodiscard]] Interval range() const;

  /// Whether it has a degree along the axis, and may be zero all over the low or the high side.
  [[nodiscard]] bool may_vanish_on(std::size_t axis, bool high) const;
  /// Divided by the distance from that side, on which it is taken to be zero.
  [[nodiscard]] Tensor divided_at(std::size_t axis, bool high) const;

  /// The degrees of a sum's two terms must be the same.
  friend Tensor operator+(Tensor a, const Tensor& b);
  friend Tensor operator-(Tensor a, const Tensor& b);
  friend Tensor operator*(const Tensor& a, const Tensor& b);

 private:
  [[nodiscard]] std::size_t index_along(std::size_t axis, std::size_t k) const {
    return k / stride(axis) % (degrees_[axis] + 1);
  }
  /// For each coefficient, the product of its binomials.
  [[nodiscard]] std::vector<Interval> binomials() const;
  template <class Change>
  void for_each_strip(std::size_t axis, Change change);

  std::vector<std::size_t> degrees_;
  std::vector<Interval> coefficients_;
};

}  // namespace rootbox::solver
