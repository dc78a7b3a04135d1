// Reads an IGES file with OCCT, and makes sure that nothing is lost on the way.
#pragma once

#include <string_view>

#include "io/read/model/shape_file.hpp"

namespace rootbox::plugin {

/// `text` has LF line ends. Lengths are in the unit of `set_unit`. Throws Error.
ShapeFile read_iges(std::string_view text, Unreadable unreadable);

}  // namespace rootbox::plugin
