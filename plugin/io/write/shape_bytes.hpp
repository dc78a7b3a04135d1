// The bytes of a BREP or STEP file that holds a shape.
#pragma once

#include <TopoDS_Shape.hxx>
#include <string>

#include "io/read/unit.hpp"

namespace rootbox::plugin {

std::string as_brep(const TopoDS_Shape& shape);
std::string as_step(const TopoDS_Shape& shape, const Unit& unit);

}  // namespace rootbox::plugin
