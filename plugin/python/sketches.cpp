// Binds sketches.
#include <algorithm>

#include "python/module.hpp"
#include "sketch/model/vocabulary.hpp"

namespace rootbox::python {
namespace {

using Id = const std::string&;
using Ids = std::vector<std::string>;
using Numbers = std::vector<double>;

struct SketchRequest {
  Request common;
  SketchOptions options;
};

SketchRequest request_of(const Request& common, bool all, std::size_t max_solutions,
                         const std::vector<std::array<double, 2>>& region) {
  SketchRequest request{common, {}};
  request.options.all = all;
  request.options.max_solutions = max_solutions;
  for (const auto& [low, high] : region) request.options.region.push_back({low, high});
  return request;
}

template <class Edit>
py::object run(const SketchRequest& request, Edit edit) {
  return to_python(plugin::report(answer(request.common, edit, request.options)));
}

py::object solve(Sketch& sketch, const SketchRequest& request) {
  return run(request, [&](const SketchOptions& options) { return sketch.solve(options); });
}

py::object set_value(Sketch& sketch, Id id, const SketchValue& value,
                     const SketchRequest& request) {
  return run(request, [&](const SketchOptions& o) { return sketch.set_value(id, value, o); });
}

py::object set_parameter(Sketch& sketch, Id name, const SketchValue& value,
                         const SketchRequest& request) {
  return run(request, [&](const SketchOptions& o) { return sketch.set_parameter(name, value, o); });
}

py::object set_values(Sketch& sketch, const std::map<std::string, SketchValue>& values,
                      const SketchRequest& request) {
  return run(request, [&](const SketchOptions& o) { return sketch.set_values(values, o); });
}

// Calls `use` with a point in the plane or in space.
template <class Use>
auto with_point(const Numbers& at, Use use) {
  return at.size() == 2 ? use(gp_Pnt2d(at[0], at[1])) : use(gp_Pnt(at.at(0), at.at(1), at.at(2)));
}

py::object drag(Sketch& sketch, Id id, const Numbers& target, const SketchRequest& request) {
  return run(request, [&](const SketchOptions& options) {
    return with_point(target, [&](const auto& point) { return sketch.drag(id, point, options); });
  });
}

void add_point(Sketch& sketch, Id id, const Numbers& at) {
  with_point(at, [&](const auto& point) { sketch.add_point(id, point); });
}

void add_bspline(Sketch& sketch, Id id, const Ids& poles, int degree, const Numbers& knots,
                 const Numbers& weights, bool periodic,
                 const std::vector<std::string>& weight_circles) {
  sketch.add_bspline(id, {poles, degree, knots, weights, periodic, weight_circles});
}

std::string add_constraint(Sketch& sketch, const std::string& type, const Ids& on,
                           const std::optional<SketchValue>& value, Id id, const std::string& side,
                           bool reference) {
  const auto named = std::ranges::find(adapters::kSideNames, side);
  if (named == adapters::kSideNames.end())
    throw Error("the side must be as_drawn, left, right, inside or outside");
  return sketch.add_constraint(
      {adapters::constraint_type_called(type), on, value, id,
       static_cast<SketchConstraint::Side>(named - adapters::kSideNames.begin()), reference});
}

void adopt(Sketch& sketch,
           const std::map<std::string, std::pair<Numbers, std::optional<double>>>& poses) {
  SketchSolution solution;
  for (const auto& [id, pose] : poses) solution[id] = {pose.first, pose.second};
  sketch.adopt(solution);
}

// The ids of the edges, the number of wires, and one compound of the edges, wires and faces.
py::tuple shapes(const Sketch& sketch) {
  const SketchShapes made = sketch.shapes();
  Ids ids;
  std::vector<TopoDS_Shape> all;
  for (const auto& [id, edge] : made.edges) {
    ids.push_back(id);
    all.push_back(edge);
  }
  all.insert(all.end(), made.wires.begin(), made.wires.end());
  all.insert(all.end(), made.faces.begin(), made.faces.end());
  return py::make_tuple(ids, made.wires.size(), selection_of(compound_of(all)));
}

Sketch::Lookup lookup_of(const py::function& lookup) {
  return [&](const std::string& source) { return lookup(source).cast<plugin::Operand>().geometry; };
}

}  // namespace

void bind_sketches(py::module_& module) {
  py::class_<SketchRequest>(module, "SketchRequest", py::module_local()).def(py::init(&request_of));
  py::class_<Sketch>(module, "Sketch", py::module_local())
      .def_static("parse", [](std::string_view json,
                              const py::function& f) { return Sketch::parse(json, lookup_of(f)); })
      .def_static("read", [](const std::string& path,
                             const py::function& f) { return Sketch::read(path, lookup_of(f)); })
      .def("copy", [](const Sketch& self) { return self; })
      .def("json", &Sketch::json)
      .def("add_point", add_point)
      .def("add_line", &Sketch::add_line)
      .def("add_circle", &Sketch::add_circle)
      .def("add_arc", &Sketch::add_arc)
      .def("add_ellipse", &Sketch::add_ellipse)
      .def("add_elliptic_arc", &Sketch::add_elliptic_arc)
      .def("add_bspline", add_bspline)
      .def("add_external", [](Sketch& self, Id id, const plugin::Operand& operand,
                              Id source) { self.add_external(id, operand.geometry, source); })
      .def("set_construction", &Sketch::set_construction)
      .def("add_parameter", &Sketch::add_parameter)
      .def("add_constraint", add_constraint)
      .def("remove_constraint", &Sketch::remove_constraint)
      .def("solve", solve)
      .def("set_value", set_value)
      .def("set_parameter", set_parameter)
      .def("set_values", set_values)
      .def("drag", drag)
      .def("adopt", adopt)
      .def("point",
           [](const Sketch& self, Id id) { return to_python(plugin::report(self.point(id))); })
      .def("radius", &Sketch::radius)
      .def("shapes", shapes);
}

}  // namespace rootbox::python
