#include "rootbox/geometry.hpp"

#include <Standard_Failure.hxx>
#include <string>
#include <utility>

#include "geometry/read.hpp"
#include "interval/floating_point_scope.hpp"
#include "rootbox/error.hpp"
#include "topology/model.hpp"

namespace rootbox {
namespace {

using adapters::Element;
using adapters::Form;
using adapters::Interval;
using adapters::Model;
using adapters::Space;

template <class Read>
std::shared_ptr<const Model> model_of(Space space, Read read) {
  const solver::FloatingPointScope scope;
  try {
    return std::make_shared<const Model>(read(), space);
  } catch (const Standard_Failure& failure) {
    throw Error(std::string("OCCT cannot read the geometry: ") + failure.GetMessageString());
  }
}

template <class Read>
std::shared_ptr<const Model> bare(Space space, Read read) {
  return model_of(space, [&] {
    std::vector<Element> elements;
    elements.emplace_back(read());
    return elements;
  });
}

template <class OcctCurve>
std::shared_ptr<const Model> bare_curve(Space space, const OcctCurve* curve) {
  if (curve == nullptr) throw Error("the curve is a null handle");
  return bare(space, [&] { return adapters::read_curve(*curve, adapters::own_range(*curve)); });
}

}  // namespace

Geometry::Geometry(Prepared model) : model_(std::move(model)) {}

Geometry::Geometry(const gp_Pnt& point)
    : model_(bare(Space::space, [&] { return Form(adapters::read_box(point), {}); })) {}

Geometry::Geometry(const gp_Pnt2d& point)
    : model_(bare(Space::plane, [&] { return Form(adapters::read_box(point), {}); })) {}

Geometry::Geometry(const gp_Lin& line)
    : model_(bare(Space::space,
                  [&] { return adapters::read_line(line.Position(), Interval::whole()); })) {}

Geometry::Geometry(const TopoDS_Shape& shape) {
  if (shape.IsNull()) throw Error("the shape is null");
  model_ = model_of(Space::space, [&] { return adapters::read_elements(shape); });
}

Geometry Geometry::ray(const gp_Ax1& axis) {
  return Geometry(
      bare(Space::space, [&] { return adapters::read_line(axis, {0, solver::kInfinity}); }));
}

Geometry::Prepared Geometry::prepare(const Geom_Curve* curve) {
  return bare_curve(Space::space, curve);
}

Geometry::Prepared Geometry::prepare(const Geom2d_Curve* curve) {
  return bare_curve(Space::plane, curve);
}

Geometry::Prepared Geometry::prepare(const Geom_Surface* surface) {
  if (surface == nullptr) throw Error("the surface is a null handle");
  return bare(Space::space,
              [&] { return adapters::read_surface(*surface, adapters::own_ranges(*surface)); });
}

}  // namespace rootbox
