// Binds shapes, which come and go as BREP bytes, and the operands that are prepared from them.
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <TopAbs.hxx>
#include <TopExp.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <sstream>

#include "interval/floating_point_scope.hpp"
#include "io/read/utf8.hpp"
#include "python/guest_reader.hpp"
#include "python/module.hpp"
#include "report/literal.hpp"

namespace rootbox::python {
namespace {

using plugin::Operand;
using plugin::Selection;
using Ends = std::array<double, 2>;
using Formulas = std::vector<Expression>;

std::vector<Selection> children_of(const Selection& parent) {
  std::vector<Selection> children;
  for (TopoDS_Iterator each(parent.shape); each.More(); each.Next())
    children.push_back(selection_of(each.Value()));
  return children;
}

// Names the members of a compound.
void name_parts(Selection& compound, const std::vector<std::string>& names) {
  const std::vector<Selection> children = children_of(compound);
  if (children.size() != names.size()) throw Error("a member of the assembly is null");
  compound.parts.clear();
  for (std::size_t i = 0; i < names.size(); ++i)
    compound.parts.push_back({children[i].shape, names[i]});
  compound.is_assembly = true;
}

Selection from_brep(const std::string& bytes) {
  const py::gil_scoped_release no_gil;
  const solver::FloatingPointScope scope;
  const TopoDS_Shape shape = plugin::shape_of_brep(bytes);
  if (!plugin::has_geometry(shape)) throw Error("the shape is empty");
  return selection_of(shape);
}

// Every version of OCCT reads the first version of the text format.
std::string brep_of(const Selection& selection) {
  const py::gil_scoped_release no_gil;
  const solver::FloatingPointScope scope;
  std::ostringstream text;
  BRepTools::Write(selection.shape, text, false, false, TopTools_FormatVersion_VERSION_1);
  return std::move(text).str();
}

Selection joined(const std::vector<Selection>& members) {
  std::vector<TopoDS_Shape> shapes;
  for (const Selection& member : members) shapes.push_back(member.shape);
  return selection_of(compound_of(shapes));
}

int count_of(const Selection& selection, const std::string& type) {
  adapters::ShapeIndex shapes;
  TopExp::MapShapes(selection.shape, TopAbs::ShapeTypeFromString(type.c_str()), shapes);
  return shapes.Extent();
}

std::vector<std::string> skipped_of(const Selection& selection) {
  std::vector<std::string> parts;
  for (const std::string& part : selection.skipped) parts.push_back(plugin::as_utf8(part));
  return parts;
}

py::object read(const std::string& text, const std::string& unit_name, bool skip_unreadable) {
  const std::optional<plugin::Unit> unit = plugin::unit_called(unit_name);
  if (!unit) throw Error("there is no unit '" + unit_name + "'; choose um, mm, cm, m, in or ft");
  if (const auto literal = plugin::literal_unless_file(text)) return py::cast(*literal);
  Selection selection;
  {
    const py::gil_scoped_release no_gil;
    selection = read_as_guest(
        text, *unit, skip_unreadable ? plugin::Unreadable::skip : plugin::Unreadable::refuse);
  }
  return py::cast(std::move(selection));
}

Operand prepared(const Selection& selection) {
  const py::gil_scoped_release no_gil;
  return operand_of(selection);
}

// `point` is the text of the coordinates, or a function that gives them.
Operand curve(const py::object& point, Ends t) {
  const Range range{t[0], t[1]};
  if (py::isinstance<py::str>(point))
    return {Geometry::curve(point.cast<std::string>(), range), {}};
  const auto formulas = [&](Expression x) { return point(std::move(x)).cast<Formulas>(); };
  return {Geometry::curve(formulas, range), {}};
}

Operand surface(const py::object& point, Ends u, Ends v) {
  const Range in_u{u[0], u[1]};
  const Range in_v{v[0], v[1]};
  if (py::isinstance<py::str>(point))
    return {Geometry::surface(point.cast<std::string>(), in_u, in_v), {}, true};
  const auto formulas = [&](Expression x, Expression y) {
    return point(std::move(x), std::move(y)).cast<Formulas>();
  };
  return {Geometry::surface(formulas, in_u, in_v), {}, true};
}

Formulas at(const Operand& operand, const Formulas& parameters) {
  return parameters.size() == 1 ? operand.geometry.at(parameters[0])
                                : operand.geometry.at(parameters.at(0), parameters.at(1));
}

}  // namespace

Selection selection_of(const TopoDS_Shape& shape) { return {shape, shape, {{shape, {}}}}; }

TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& shapes) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const TopoDS_Shape& shape : shapes) builder.Add(compound, shape);
  return compound;
}

void bind_geometry(py::module_& module) {
  py::class_<Selection>(module, "Shape", py::module_local())
      .def_static("from_brep", from_brep)
      .def_static("compound", joined)
      .def("brep", [](const Selection& self) { return py::bytes(brep_of(self)); })
      .def("children", children_of)
      .def("count", count_of)
      .def("name_parts", name_parts)
      .def("skipped", skipped_of);
  py::class_<Operand>(module, "Operand", py::module_local())
      .def(py::init(&prepared))
      .def_static("literal",
                  [](const std::string& text) { return plugin::read_literal(text).value(); })
      .def_static("curve", curve)
      .def_static("surface", surface)
      .def_readonly("has_surfaces", &Operand::has_surfaces)
      .def("at", at)
      .def("implicit", [](const Operand& self, const Expression& x, const Expression& y,
                          const Expression& z) { return self.geometry.implicit(x, y, z); });
  module.def("read", read);
}

}  // namespace rootbox::python
