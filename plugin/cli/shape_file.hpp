#pragma once

#include <TopoDS_Shape.hxx>
#include <filesystem>
#include <string>

namespace rootbox::plugin {

/// The shape in a BREP, STEP or IGES file, told apart by their contents. Throws Error unless all
/// of its geometry was read: a face that is quietly left out would lose hits.
TopoDS_Shape read_shape(const std::filesystem::path& path);

/// The bytes of a file that holds the shape. Lengths are millimetres.
std::string as_brep(const TopoDS_Shape& shape);
std::string as_step(const TopoDS_Shape& shape);

}  // namespace rootbox::plugin
