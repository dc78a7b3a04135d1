// Converts extrusions and surfaces of revolution to Bézier patches (Piegl and Tiller, The NURBS
// Book, chapter 8). Each is a tensor product of two rational curves, so the conversion is exact.
// They include the plane, the quadrics and the torus.
#pragma once

#include <vector>

#include "geometry/curve.hpp"

namespace rootbox::adapters {

/// profile(u) + v direction.
struct Extrusion {
  Curve profile;
  Box3 direction;

  [[nodiscard]] Extrusion placed(const Placement& place) const {
    return {profile.placed(place), place.vector(direction)};
  }
  [[nodiscard]] Box3 bounds(const Ranges& ranges) const;
  [[nodiscard]] Ranges ranges_within(const Box3& box, Ranges ranges) const;
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& ranges) const;
};

/// profile(v), rotated by the angle u about the z axis, and then placed by `frame`.
struct Revolution {
  Curve profile;
  Placement frame;
  /// The v at which a sphere's or a cone's profile meets the axis. A sphere's repeats every half
  /// turn.
  std::optional<double> singular_v{};

  [[nodiscard]] Revolution placed(const Placement& place) const {
    return {profile, place.after(frame), singular_v};
  }
  [[nodiscard]] Box3 bounds(const Ranges& ranges) const;
  [[nodiscard]] Ranges ranges_within(const Box3& box, Ranges ranges) const;
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& ranges) const;
};

}  // namespace rootbox::adapters
