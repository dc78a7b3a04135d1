#pragma once

#include <TopoDS_Shape.hxx>
#include <filesystem>
#include <string>

#include "io/read/unit.hpp"

namespace rootbox::plugin {

struct ShapeFile {
  TopoDS_Shape shape;
  bool has_unit = false;  ///< BREP has none.
};

/// The shape in a BREP, STEP or IGES file, told apart by their contents, with lengths in `unit`.
/// Throws Error unless all of its geometry was read: a face that is quietly left out would lose
/// hits.
ShapeFile read_shape(const std::filesystem::path& path, const Unit& unit = {});

/// The bytes of a file that holds the shape.
std::string as_brep(const TopoDS_Shape& shape);
std::string as_step(const TopoDS_Shape& shape, const Unit& unit);

}  // namespace rootbox::plugin
