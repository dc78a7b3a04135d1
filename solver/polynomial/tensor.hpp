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

 private:
  template <class Change>
  void for_each_strip(std::size_t axis, Change change);

  std::vector<std::size_t> degrees_;
  std::vector<Interval> coefficients_;
};

}  // namespace rootbox::solver
