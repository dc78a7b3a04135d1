// The squared distance from a point to a patch is a rational Bézier function N / W of twice the
// degree. Its coefficients are all equal where the distance is constant, as from a sphere's centre.
#pragma once

#include <array>
#include <vector>

#include "polynomial/patch.hpp"

namespace rootbox::solver {

using Square = std::array<Interval, 2>;

class SquaredDistance {
 public:
  /// Looks at this part of the patch. The product is formed after the cut, which keeps small
  /// distances as precise as the poles are.
  void cut(const Patch& patch, const Vec3& target, const Square& part);

  /// Holds the distance, not squared, all over the part.
  [[nodiscard]] Interval distances() const { return distances_; }
  /// Holds a positive multiple of the derivative along `axis`, at each point of the part.
  [[nodiscard]] Interval trend(std::size_t axis) const;
  /// The box round the part's poles, relative to the target.
  [[nodiscard]] const Box3& extent() const { return extent_; }

 private:
  void multiply_out();

  Degrees degrees_{};
  std::vector<Pole> net_;  // Relative to the target.
  std::vector<double> numerators_;
  std::vector<double> weights_;
  double numerator_error_ = 0;
  double weight_error_ = 0;
  Interval squares_;
  Interval distances_;
  Box3 extent_;
};

}  // namespace rootbox::solver
