// The public functions that put a Geometry into a System, and the queries that are stated so.
#include <algorithm>

#include "api/access.hpp"
#include "constraint/element_function.hpp"
#include "format/formats.hpp"
#include "format/value.hpp"
#include "interval/floating_point_scope.hpp"
#include "query/extrema.hpp"
#include "query/intersect.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox {

using solver::ExpressionAccess;

std::vector<Expression> Geometry::at(const Expression& t) const {
  const solver::FloatingPointScope scope;
  return point_of(adapters::function_of(model_), std::array{t});
}

std::vector<Expression> Geometry::at(const Expression& u, const Expression& v) const {
  const solver::FloatingPointScope scope;
  return point_of(adapters::function_of(model_), std::array{u, v});
}

Expression Geometry::implicit(const Expression& x, const Expression& y, const Expression& z) const {
  const solver::FloatingPointScope scope;
  return adapters::function_of(model_)->implicit(std::array{x, y, z});
}

void define(System& system, const std::string& name, const Geometry& geometry) {
  const solver::FloatingPointScope scope;
  const auto is_letter = [](char c) {
    return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  };
  const auto is_part = [&](char c) { return is_letter(c) || (c >= '0' && c <= '9'); };
  if (name.empty() || !is_letter(name[0]) || !std::ranges::all_of(name, is_part))
    throw Error("'" + name +
                "' is no name for a geometry: use letters, digits and _, and start with a letter");
  solver::Statement& statement = ExpressionAccess::statement(system);
  if (solver::is_built_in(name) || name == "pi" || name == "oo" || name == "sum" ||
      name == "implicit" || statement.functions.contains(name))
    throw Error("the name " + name + " is in use");
  try {
    statement.functions.emplace(name,
                                adapters::function_of(GeometryAccess::shared_model(geometry)));
  } catch (const Error& error) {
    throw Error(name + ": " + error.what());
  }
}

System read_system(const std::filesystem::path& path,
                   const std::map<std::string, Geometry>& geometries) {
  System system;
  for (const auto& [name, geometry] : geometries) define(system, name, geometry);
  solver::read_system(path, ExpressionAccess::statement(system));
  return system;
}

std::vector<NamedLocation> locations(const System& system, const Root& root) {
  const solver::FloatingPointScope scope;
  const solver::Statement& statement = ExpressionAccess::statement(system);
  std::vector<NamedLocation> result;
  for (const solver::FunctionUse& use : uses_of_functions(statement)) {
    NamedLocation& named =
        result.emplace_back(NamedLocation{adapters::location_of(statement, use, root), {}});
    for (const auto& [name, function] : statement.functions) {
      if (function.get() == use.function && named.name.empty()) named.name = name;
    }
  }
  return result;
}

Intersection intersect(const Geometry& a, const Geometry& b, Method method,
                       const Options& options) {
  return adapters::intersect(GeometryAccess::model(a), GeometryAccess::model(b), options, method);
}

Extrema extrema(const Geometry& a, const Geometry& b, Method method, const Options& options) {
  return adapters::extrema(GeometryAccess::model(a), GeometryAccess::model(b), options, method);
}

RayTraps ray_traps(const std::vector<Geometry>& mirrors, Method method, const Options& options) {
  std::vector<const adapters::Model*> models;
  models.reserve(mirrors.size());
  for (const Geometry& mirror : mirrors) models.push_back(&GeometryAccess::model(mirror));
  return adapters::ray_traps(models, options, method);
}

}  // namespace rootbox
