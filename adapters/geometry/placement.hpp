// Affine maps in interval arithmetic, applied to points, vectors and patches.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "geometry/piece.hpp"
#include "spatial/isometry.hpp"

namespace rootbox::adapters {

/// An affine map whose coefficients lie in intervals: p -> origin + the sum of p[i] axes[i].
class Placement {
 public:
  /// The identity, which adds no rounding error.
  Placement() = default;
  Placement(const Box3& origin, const std::array<Box3, 3>& axes)
      : map_(std::make_shared<const Map>(Map{origin, axes})) {}

  [[nodiscard]] bool is_identity() const { return !map_; }
  [[nodiscard]] Box3 vector(const Box3& v) const { return map_ ? map_->vector(v) : v; }
  [[nodiscard]] Box3 point(const Box3& p) const { return map_ ? map_->origin + vector(p) : p; }
  [[nodiscard]] Patch patch(Patch local) const;

  /// First `inner`, then this.
  [[nodiscard]] Placement after(const Placement& inner) const;
  /// The inverse's coefficients are unbounded if the axes may be linearly dependent.
  [[nodiscard]] Placement inverse() const;
  /// The same map in doubles. Empty if it scales or shears by more than rounding.
  [[nodiscard]] std::optional<solver::Isometry> isometry() const;

  friend bool operator==(const Placement& a, const Placement& b) {
    return a.map_ == b.map_ || (a.map_ && b.map_ && *a.map_ == *b.map_);
  }

 private:
  struct Map {
    Box3 origin;
    std::array<Box3, 3> axes;

    [[nodiscard]] Box3 vector(const Box3& v) const;
    friend bool operator==(const Map&, const Map&) = default;
  };

  // Shared, since every curve and surface has room for a placement and most need none.
  std::shared_ptr<const Map> map_;
};

/// Holds `v` scaled to length 1.
Box3 unit(const Box3& v);

}  // namespace rootbox::adapters
