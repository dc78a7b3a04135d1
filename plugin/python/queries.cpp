// Binds the geometric queries. Each runs without the GIL, and is reported with it: the GIL guards
// the numbering of an operand's supports.
#include "python/batches.hpp"
#include "python/module.hpp"
#include "report/clash_report.hpp"
#include "report/literal.hpp"

namespace rootbox::python {
namespace {

using plugin::Operand;
using plugin::report;
using plugin::Selection;
using MethodName = std::optional<std::string>;

std::optional<Method> method_of(const MethodName& name) {
  return name ? std::optional(plugin::method_called(*name)) : std::nullopt;
}

// `b` is null for the intersections of `a` with itself.
py::object run_intersect(const Operand& a, const Operand* b, const MethodName& name,
                         const Request& request) {
  const std::optional<Method> method = method_of(name);
  if (method && b == nullptr) throw Error("a method needs two operands");
  const auto query = [&](const Options& options) {
    if (b == nullptr) return intersect(a.geometry, options);
    return method ? intersect(a.geometry, b->geometry, *method, options)
                  : intersect(a.geometry, b->geometry, options);
  };
  return to_python(report(answer(request, query), a, b != nullptr ? *b : a));
}

py::object run_classify(const Operand& point, const Operand& solids, const Request& request) {
  const auto query = [&](const Options& o) { return classify(point.geometry, solids.geometry, o); };
  return to_python(report(answer(request, query)));
}

py::object run_closest(const Operand& a, const Operand& b, const Request& request) {
  const auto query = [&](const Options& o) { return closest(a.geometry, b.geometry, o); };
  return to_python(report(answer(request, query), a, b));
}

py::object run_clearance(const Operand& a, const Operand& b, double limit, const Request& request) {
  const auto query = [&](const Options& o) { return clearance(a.geometry, b.geometry, limit, o); };
  return to_python(report(answer(request, query), a, b));
}

py::object run_extrema(const Operand& a, const Operand& b, const MethodName& name,
                       const Request& request) {
  const std::optional<Method> method = method_of(name);
  const auto query = [&](const Options& options) {
    return method ? extrema(a.geometry, b.geometry, *method, options)
                  : extrema(a.geometry, b.geometry, options);
  };
  return to_python(report(answer(request, query), a, b));
}

py::object run_ray_traps(const std::vector<Operand>& mirrors, const MethodName& name,
                         const Request& request) {
  const std::optional<Method> method = method_of(name);
  const std::vector<Geometry> geometries = plugin::geometries_of(mirrors);
  const auto query = [&](const Options& options) {
    return method ? ray_traps(geometries, *method, options) : ray_traps(geometries, options);
  };
  return to_python(report(answer(request, query), mirrors));
}

// The documents, and one compound that holds the edges and then the contours of each section. In
// one BREP, they still share their edges and vertices when the host reads them.
py::tuple sections_of(std::span<const Section> sections, const Operand& a, const Operand& b) {
  py::list documents;
  std::vector<TopoDS_Shape> shapes;
  for (const Section& section : sections) {
    documents.append(to_python(report(section, a, b)));
    for (const SectionCurve& curve : section.curves) shapes.push_back(curve.edge);
    for (const Contour& contour : section.contours) shapes.push_back(contour.shape);
  }
  return py::make_tuple(documents, selection_of(compound_of(shapes)));
}

py::tuple run_section(const Operand& a, const Operand& b, Request request) {
  request.may_unwind = true;
  const Section result =
      answer(request, [&](const Options& o) { return section(a.geometry, b.geometry, o); });
  return sections_of({&result, 1}, a, b);
}

py::tuple run_slice(const Operand& a, const std::vector<std::array<double, 6>>& rows,
                    Request request) {
  request.may_unwind = true;
  std::vector<gp_Pln> planes;
  for (const auto& [x, y, z, nx, ny, nz] : rows) {
    const gp_Ax1 normal = plugin::axis_through({x, y, z}, {nx, ny, nz});
    planes.emplace_back(normal.Location(), normal.Direction());
  }
  const Operand bare{a.geometry, {}};  // Stands for each plane, which has no supports.
  return sections_of(
      answer(request, [&](const Options& o) { return slice(a.geometry, planes, o); }), a, bare);
}

// `b` is null for the pairs within `a`.
py::object run_clashes(const Selection& a, const Selection* b, double gap, double allow,
                       std::optional<double> pair_time_limit, const Request& request) {
  ClashOptions own;
  own.allow = allow;
  own.pair_time_limit = pair_time_limit.value_or(own.pair_time_limit);
  const auto query = [&](const ClashOptions& options) {
    return b == nullptr ? clashes(Assembly(a.parts), gap, options)
                        : clashes(Assembly(a.parts), Assembly(b->parts), gap, options);
  };
  return to_python(report(answer(request, query, own), a.whole, b != nullptr ? b->whole : a.whole));
}

// The items of a contiguous array of one dimension.
template <class Item>
std::span<Item> items_of(const py::buffer_info& array) {
  if (array.ndim != 1 || array.itemsize != sizeof(Item) ||
      (array.size > 1 && array.strides[0] != array.itemsize))
    throw std::logic_error("an array has the wrong layout");
  return {static_cast<Item*>(array.ptr), static_cast<std::size_t>(array.size)};
}

void run_project(const py::buffer& points, const Operand& operand, const Request& request,
                 const py::buffer& feet) {
  const py::buffer_info in = points.request();
  const py::buffer_info out = feet.request(true);
  const Placer placer(operand);
  Options options = request.options;
  run_interruptibly(request, options, [&] {
    project_rows(items_of<const double>(in), operand.geometry, placer, options,
                 items_of<FootRow>(out));
  });
}

struct HitTable {
  std::vector<HitRow> rows;
  std::uint64_t boxes = 0;
};

HitTable run_shoot(const py::buffer& rays, const Operand& operand, const Request& request,
                   const py::buffer& rows) {
  const py::buffer_info in = rays.request();
  const py::buffer_info out = rows.request(true);
  const Placer placer(operand);
  return answer(request, [&](const Options& options) {
    HitTable hits;
    hits.rows.reserve(1);  // A buffer needs an address even if it is empty.
    hits.boxes = shoot_rows(items_of<const double>(in), operand.geometry, placer, options,
                            items_of<RayRow>(out), hits.rows);
    return hits;
  });
}

}  // namespace

void bind_queries(py::module_& module) {
  py::class_<HitTable>(module, "HitTable", py::module_local(), py::buffer_protocol())
      .def_readonly("boxes", &HitTable::boxes)
      .def_buffer([](HitTable& self) {
        const auto bytes = std::ssize(std::as_bytes(std::span(self.rows)));
        return py::buffer_info(self.rows.data(), 1, "B", bytes);
      });
  module.def("intersect", run_intersect);
  module.def("classify", run_classify);
  module.def("closest", run_closest);
  module.def("clearance", run_clearance);
  module.def("extrema", run_extrema);
  module.def("ray_traps", run_ray_traps);
  module.def("section", run_section);
  module.def("slice", run_slice);
  module.def("clashes", run_clashes);
  module.def("project", run_project);
  module.def("shoot", run_shoot);
}

}  // namespace rootbox::python
