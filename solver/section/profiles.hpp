// Where two lines or circles of the plane z = 0 meet: the profiles of extruded or revolved
// surfaces.
#pragma once

#include <vector>

#include "interval/vector3.hpp"

namespace rootbox::solver {

/// The line through `point` with a unit `normal`, or else the circle round `point`.
struct Profile {
  Vec3 point;
  Vec3 normal;
  double radius = 0;

  [[nodiscard]] bool is_line() const { return radius == 0; }
};

struct ProfileHit {
  Vec3 point;
  double sine = 0;    ///< Of the angle between the profiles. Zero at a tangency.
  double spread = 0;  ///< How far from a tangency the two stay within the tolerance.
};

struct ProfileHits {
  std::vector<ProfileHit> hits;
  bool coincide = false;
};

/// Two lines count as parallel if they are so within the tolerance for `lever` round `centre`.
ProfileHits intersect(const Profile& a, const Profile& b, const Vec3& centre, double lever,
                      double tolerance);

}  // namespace rootbox::solver
