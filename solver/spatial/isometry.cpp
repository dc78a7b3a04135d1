#include "spatial/isometry.hpp"

namespace rootbox::solver {

double skew_of(const std::array<Vec3, 3>& axes) {
  double skew = 0;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) skew += std::abs(dot(axes[i], axes[j]) - (i == j ? 1 : 0));
  }
  return skew;
}

// Taking the transpose for the inverse errs by twice the skew, and so does a product's other
// factor.
std::optional<Isometry> Isometry::within(const Box3& origin, const std::array<Box3, 3>& axes) {
  constexpr double kLargestSkew = kDistortion / 10;
  Isometry result;
  result.origin_ = middle(origin);
  result.shifts_ = padded(farthest(origin) + length(radius(origin)) / kLargestSkew);
  double spread = 0;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    result.axes_[i] = middle(axes[i]);
    spread += length(radius(axes[i]));
  }
  if (!(skew_of(result.axes_) + spread <= kLargestSkew)) return std::nullopt;
  return result;
}

Isometry Isometry::inverse() const {
  const auto& [x, y, z] = axes_;
  Isometry result = *this;
  result.axes_ = {{{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}};
  result.origin_ = -result.vector(origin_);
  return result;
}

Isometry Isometry::after(const Isometry& inner) const {
  Isometry result;
  result.origin_ = point(inner.origin_);
  result.axes_ = {vector(inner.axes_[0]), vector(inner.axes_[1]), vector(inner.axes_[2])};
  result.shifts_ = shifts_ + inner.shifts_;
  return result;
}

}  // namespace rootbox::solver
