// Solids whose depth has a closed form, and pairs of them in designed positions.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <gp_Trsf.hxx>
#include <gp_XY.hxx>
#include <string>
#include <vector>

#include "rootbox/rootbox.hpp"

namespace rootbox::testing {

struct Body {
  TopoDS_Shape shape;
  /// A point's distance from the boundary. It is negative outside, and may be too short there.
  std::function<double(const gp_Pnt&)> depth;
};

Body block(const gp_Pnt& low, const gp_Pnt& high);
Body ball(const gp_Pnt& centre, double radius);
Body torus(double major, double minor);
/// A convex polygon of (radius, height), counterclockwise, turned round the z axis.
Body turned(const std::vector<gp_XY>& profile);
Body pin(double radius, double bottom, double top);
/// `inner` lies inside `outer`.
Body hollow(const Body& outer, const Body& inner);

/// With the motion in its geometry. It may mirror.
Body moved(const Body& body, const gp_Trsf& motion);
Body shifted(const Body& body, const gp_Vec& shift);
/// With a rigid motion as its location.
Body placed(const Body& body, const gp_Trsf& motion);
Body as_nurbs(const Body& body);

TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& shapes);

struct Mating {
  std::string name;
  /// The second body sinks into the first by this length, up to 1. If it is negative, it is their
  /// distance.
  std::function<std::pair<Body, Body>(double sink)> bodies;
};
inline std::ostream& operator<<(std::ostream& out, const Mating& mating) {
  return out << mating.name;
}
std::vector<Mating> matings();

/// The relations of the pairs, such as "interfering touching", after "incomplete" if it is.
std::string relations_of(const Clashes& result);

/// The result is one interfering pair, whose point lies inside both bodies and in its box, as deep
/// as it claims.
::testing::AssertionResult interferes(const Clashes& result, const Body& a, const Body& b);

}  // namespace rootbox::testing
