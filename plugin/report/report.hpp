// Results as documents. The command line's JSON and table and Draw's dicts all come from these, so
// they share one vocabulary: the names of the C++ fields.
#pragma once

#include <TopoDS_Shape.hxx>
#include <nlohmann/json.hpp>

#include "rootbox/rootbox.hpp"

namespace rootbox::plugin {

using Document = nlohmann::ordered_json;

/// A geometry, and what it takes to name places on it.
struct Operand {
  Geometry geometry;
  /// The shape in which supports are numbered, as Draw's `explode` does. Null for bare geometry.
  TopoDS_Shape whole;
  bool has_surfaces = false;

  /// `part` is `whole` or one of its sub-shapes.
  static Operand of_shape(const TopoDS_Shape& part, const TopoDS_Shape& whole);
};

Document report(const Intersection& result, const Operand& a, const Operand& b);
Document report(const Classification& result);
Document report(const Solution& solution, const System& system);

/// From its name in the command line and in Draw. Throws Error, which lists the names.
Method method_called(std::string_view name);

}  // namespace rootbox::plugin
