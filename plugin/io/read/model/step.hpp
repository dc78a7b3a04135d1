// Reads a STEP file with OCCT, and makes sure that nothing is lost on the way.
#pragma once

#include <string>

#include "io/read/model/shape_file.hpp"

namespace rootbox::plugin {

/// `text` has LF line ends. Lengths are in the unit of `set_unit`. Throws Error.
ShapeFile read_step(std::string text, Unreadable unreadable);

}  // namespace rootbox::plugin
