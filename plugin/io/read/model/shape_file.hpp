// Reads a model from a BREP, STEP or IGES file.
#pragma once

#include <TopoDS_Shape.hxx>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "io/read/unit.hpp"
#include "rootbox/clash.hpp"

namespace rootbox::plugin {

/// What to do about a part of a STEP or IGES file that cannot be read.
enum class Unreadable : std::uint8_t { refuse, skip };

struct ShapeFile {
  TopoDS_Shape shape;
  bool has_unit = false;  ///< BREP has none.
  /// The line, the entity and the cause of each part that was left out.
  std::vector<std::string> skipped = {};
  /// `shape` in parts, each with its instance path. BREP has none.
  std::vector<Part> parts = {};
};

/// The shape in a file, with lengths in `unit`. The contents tell the format, and whether it is
/// compressed. Throws Error unless all of its geometry was read or is listed as skipped: a face
/// that is quietly left out would lose hits.
ShapeFile read_shape(const std::filesystem::path& path, const Unit& unit = {},
                     Unreadable unreadable = Unreadable::refuse);

/// The shape in BREP data, text or binary, just as OCCT wrote it. Throws Error if it is cut short.
TopoDS_Shape shape_of_brep(const std::string& bytes);

/// Whether the shape has a face, an edge or a vertex.
bool has_geometry(const TopoDS_Shape& shape);

}  // namespace rootbox::plugin
