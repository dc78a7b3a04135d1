// Reads the operand of rbclash: a shape, or an XCAF document with the names of its parts.
#pragma once

#include <Draw_Interpretor.hxx>
#include <string>

#include "rootbox/clash.hpp"

namespace rootbox::plugin {

struct AssemblyVariable {
  Assembly assembly;
  TopoDS_Shape whole;  ///< The shape in which its solids are numbered.
};

/// Throws Error unless the variable holds a shape or a document.
AssemblyVariable read_assembly(Draw_Interpretor& draw, const std::string& name);

}  // namespace rootbox::plugin
