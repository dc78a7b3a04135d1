// The instance paths of the parts of a STEP or IGES file.
//
// They come from the reader's own record of which entity became which shape, as XCAF's names do.
// XCAF's readers are not used: they load the visualisation libraries at every start of the program,
// and follow references to other files.
#pragma once

#include <XSControl_Reader.hxx>
#include <vector>

#include "rootbox/clash.hpp"

namespace rootbox::plugin {

/// `whole` is all that `reader` has transferred. Each of its sub-shapes is in one of the parts.
std::vector<Part> step_parts(const XSControl_Reader& reader, const TopoDS_Shape& whole);
std::vector<Part> iges_parts(const XSControl_Reader& reader, const TopoDS_Shape& whole);

}  // namespace rootbox::plugin
