// Binds expressions and systems.
#include <map>
#include <string_view>

#include "python/module.hpp"

namespace rootbox::python {
namespace {

using Unary = Expression (*)(const Expression&);
using Binary = Expression (*)(const Expression&, const Expression&);

Expression apply_unary(std::string_view name, const Expression& x) {
  static const std::map<std::string_view, Unary> functions{{"-", operator- },
                                                            {"sqrt", sqrt},
                                                            {"exp", exp},
                                                            {"log", log},
                                                            {"sin", sin},
                                                            {"cos", cos},
                                                            {"tan", tan},
                                                            {"asin", asin},
                                                            {"acos", acos},
                                                            {"atan", atan},
                                                            {"sinh", sinh},
                                                            {"cosh", cosh},
                                                            {"tanh", tanh},
                                                            {"asinh", asinh},
                                                            {"acosh", acosh},
                                                            {"atanh", atanh},
                                                            {"abs", abs},
                                                            {"sign", sign},
                                                            {"floor", floor},
                                                            {"ceil", ceil}};
  return functions.at(name)(x);
}

Expression apply_binary(std::string_view name, const Expression& x, const Expression& y) {
  static const std::map<std::string_view, Binary> functions{{"+", operator+ },
                                                             {"-", operator- },
                                                              {"*", operator* },
                                                               {"/", operator/ },
                                                                {"pow", pow},
                                                                {"atan2", atan2},
                                                                {"min", min},
                                                                {"max", max},
                                                                {"derivative", derivative}};
  return functions.at(name)(x, y);
}

void require(System& system, const Expression& left, std::string_view relation,
             const Expression& right) {
  if (relation == "==") return system.require(left == right);
  system.require(relation == "<=" ? left <= right : left >= right);
}

py::object run_solve(const System& system, const plugin::NamedOperands& operands,
                     const std::string& method, const std::string& lp, Request request) {
  request.options.method = plugin::method_called(method);
  SolveOptions own;
  own.lp = plugin::lp_engine_called(lp);
  const auto query = [&](const SolveOptions& options) { return solve(system, options); };
  return to_python(plugin::report(answer(request, query, own), system, operands));
}

}  // namespace

void bind_systems(py::module_& module) {
  using Numbers = std::vector<double>;
  py::class_<Expression>(module, "Expression", py::module_local())
      .def(py::init<double>())
      .def_static("within", [](double low, double high) { return Expression::within({low, high}); })
      .def_static("pi", &Expression::pi);
  module.def("unary", apply_unary);
  module.def("binary", apply_binary);
  module.def("bezier_curve", [](const Numbers& c, const Expression& t) { return bezier(c, t); });
  module.def("bezier_surface", [](const std::vector<Numbers>& net, const Expression& u,
                                  const Expression& v) { return bezier(net, u, v); });

  py::class_<System>(module, "System", py::module_local())
      .def(py::init<>())
      .def_static("parse", &System::parse)
      .def_static("read",
                  [](const std::string& path, const plugin::NamedOperands& operands) {
                    return read_system(path, plugin::geometries_of(operands));
                  })
      .def("copy", [](const System& self) { return self; })
      .def("unknown", &System::unknown)
      .def("set_domain", &System::set_domain)
      .def("require", require)
      .def("require_text", [](System& self, std::string_view text) { self.require(text); })
      .def("define", [](System& self, const std::string& name,
                        const plugin::Operand& operand) { define(self, name, operand.geometry); })
      .def("names", &System::names)
      .def("solve", run_solve);
}

}  // namespace rootbox::python
