// Every line that touches four spheres. Twelve is the most that there can be.
#include <Geom_SphericalSurface.hxx>
#include <iostream>
#include <rootbox/rootbox.hpp>

int main() {
  rootbox::System system;
  // The line runs along (a, b, c) through (x, y, z), which is its point nearest to the origin.
  const auto a = system.unknown("a", -1, 1);
  const auto b = system.unknown("b", -1, 1);
  const auto c = system.unknown("c", -1, 1);
  const auto x = system.unknown("x", -6, 6);
  const auto y = system.unknown("y", -6, 6);
  const auto z = system.unknown("z", -6, 6);
  system.require("a^2 + b^2 + c^2 = 1; a*x + b*y + c*z = 0");
  system.require("a + 0.3*b + 0.1*c >= 0");  // One of each line's two directions.
  for (const gp_Pnt& centre :
       {gp_Pnt(0, 0, 0), gp_Pnt(2, 2, 0), gp_Pnt(2, 0, 2), gp_Pnt(0, 2, 2)}) {
    const Handle(Geom_Surface) sphere = new Geom_SphericalSurface(gp_Ax3(centre, gp::DZ()), 1.45);
    // Along a tangent, the implicit form has a double root.
    const auto t = system.unknown("t", -6, 6);
    const auto form = rootbox::Geometry(sphere).implicit(x + t * a, y + t * b, z + t * c);
    system.require(form == 0);
    system.require(derivative(form, t) == 0);
  }
  const rootbox::Solution lines = rootbox::solve(system);
  std::cout << lines.roots.size() << " lines, " << (lines.complete ? "complete" : "not complete")
            << '\n';
}
