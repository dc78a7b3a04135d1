// The constructors of the public Geometry. Each reads its operand into an adapters::Model.
#include "rootbox/geometry.hpp"

#include <string>
#include <utility>

#include "api/closed_shells.hpp"
#include "expression/taylor_series.hpp"
#include "format/formats.hpp"
#include "geometry/read/failure.hpp"
#include "geometry/read/read.hpp"
#include "interval/floating_point_scope.hpp"
#include "rootbox/error.hpp"
#include "topology/model.hpp"

namespace rootbox {
namespace {

using adapters::Interval;
using adapters::Model;
using adapters::ParametricGeometry;
using adapters::Space;

template <class Read>
std::shared_ptr<const Model> guarded(Read read) {
  const solver::FloatingPointScope scope;
  try {
    return read();
  } catch (const Standard_Failure& failure) {
    throw Error("OCCT cannot read the geometry: " + adapters::message_of(failure));
  }
}

template <class Read>
std::shared_ptr<const Model> model_of(Space space, Read read) {
  return guarded([&] { return std::make_shared<const Model>(read(), space); });
}

template <class OcctCurve>
std::shared_ptr<const Model> bare_curve(Space space, const OcctCurve* curve) {
  if (curve == nullptr) throw Error("the curve is a null handle");
  return model_of(space, [&] { return adapters::read_curve(*curve, adapters::own_range(*curve)); });
}

Interval range_of_formula(Range range) {
  const Interval result(range.low, range.high);
  if (!(result.width() > 0 && result.width() < solver::kInfinity)) {
    throw Error("a formula's range must be finite, and its low end below its high one");
  }
  return result;
}

adapters::Formula formula_of(solver::Formulas& formulas, std::vector<Expression> coordinates,
                             const adapters::Ranges& ranges) {
  coordinates.resize(3);
  for (const Expression& coordinate : coordinates) formulas.add_result(coordinate);
  return {formulas, ranges};
}

}  // namespace

Geometry Geometry::curve(const std::function<std::vector<Expression>(const Expression&)>& point,
                         Range t) {
  const adapters::Ranges ranges{range_of_formula(t)};
  solver::Formulas formulas;
  const std::vector<Expression> coordinates = point(formulas.add_unknown());
  if (coordinates.size() != 2 && coordinates.size() != 3)
    throw Error("a curve needs two or three coordinates");
  return Geometry(model_of(coordinates.size() == 2 ? Space::plane : Space::space, [&] {
    return ParametricGeometry(adapters::Curve(formula_of(formulas, coordinates, ranges)), ranges);
  }));
}

Geometry Geometry::curve(std::string_view point, Range t) {
  const solver::FloatingPointScope scope;
  return curve([&](const Expression& x) { return solver::read_formulas(point, {{"t", x}}); }, t);
}

Geometry Geometry::surface(
    const std::function<std::vector<Expression>(const Expression&, const Expression&)>& point,
    Range u, Range v) {
  const adapters::Ranges ranges{range_of_formula(u), range_of_formula(v)};
  solver::Formulas formulas;
  const Expression first = formulas.add_unknown();
  const std::vector<Expression> coordinates = point(first, formulas.add_unknown());
  if (coordinates.size() != 3) throw Error("a surface needs three coordinates");
  return Geometry(model_of(Space::space, [&] {
    return ParametricGeometry(formula_of(formulas, coordinates, ranges), ranges);
  }));
}

Geometry Geometry::surface(std::string_view point, Range u, Range v) {
  const solver::FloatingPointScope scope;
  return surface(
      [&](const Expression& x, const Expression& y) {
        return solver::read_formulas(point, {{"u", x}, {"v", y}});
      },
      u, v);
}

Geometry::Geometry(Prepared model) : model_(std::move(model)) {}

Geometry::Geometry(const gp_Pnt& point)
    : model_(model_of(Space::space,
                      [&] { return ParametricGeometry(adapters::read_box(point), {}); })) {}

Geometry::Geometry(const gp_Pnt2d& point)
    : model_(model_of(Space::plane,
                      [&] { return ParametricGeometry(adapters::read_box(point), {}); })) {}

Geometry::Geometry(const gp_Lin& line)
    : model_(model_of(Space::space,
                      [&] { return adapters::read_line(line.Position(), Interval::whole()); })) {}

Geometry::Geometry(const TopoDS_Shape& shape) {
  if (shape.IsNull()) throw Error("the shape is null");
  model_ = guarded([&] { return read_with_closed_shells(shape); });
}

Geometry Geometry::ray(const gp_Ax1& axis) {
  return Geometry(
      model_of(Space::space, [&] { return adapters::read_line(axis, {0, solver::kInfinity}); }));
}

Geometry::Prepared Geometry::prepare(const Geom_Curve* curve) {
  return bare_curve(Space::space, curve);
}

Geometry::Prepared Geometry::prepare(const Geom2d_Curve* curve) {
  return bare_curve(Space::plane, curve);
}

Geometry::Prepared Geometry::prepare(const Geom_Surface* surface) {
  if (surface == nullptr) throw Error("the surface is a null handle");
  return model_of(Space::space,
                  [&] { return adapters::read_surface(*surface, adapters::own_ranges(*surface)); });
}

}  // namespace rootbox
