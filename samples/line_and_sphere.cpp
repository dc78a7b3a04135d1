// The smallest use of rootbox with OCCT.
#include <Geom_SphericalSurface.hxx>
#include <iostream>
#include <rootbox/rootbox.hpp>

int main() {
  const Handle(Geom_Surface) sphere = new Geom_SphericalSurface(gp_Ax3(), 5);
  const gp_Lin line({0, 3, 0}, gp::DX());

  const auto result = rootbox::intersect(rootbox::Geometry(line), rootbox::Geometry(sphere));
  for (const rootbox::Hit& hit : result.hits) {
    const gp_Pnt& point = hit.a.point;
    std::cout << (hit.kind == rootbox::HitKind::crossing ? "crossing" : "touch") << " at "
              << point.X() << ' ' << point.Y() << ' ' << point.Z() << '\n';
  }
  return result.complete ? 0 : 1;
}
