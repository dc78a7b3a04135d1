// Selects the parts of an assembly by name.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "rootbox/clash.hpp"

namespace rootbox::plugin {

/// The part, or the parts of the sub-assembly, whose instance path is `name` or ends with it.
/// Throws an Error that lists candidates, unless there is exactly one such path.
std::vector<Part> parts_called(std::span<const Part> parts, const std::string& name);

/// A sub-shape of the whole, divided among the parts.
std::vector<Part> parts_in(std::span<const Part> parts, const TopoDS_Shape& shape);

}  // namespace rootbox::plugin
