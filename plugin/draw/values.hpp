// Between Draw's values and ours.
#pragma once

#include <Draw_Interpretor.hxx>
#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

struct DrawOperand : Operand {
  bool is_planar = false;
};

/// The point, curve, surface or shape in a Draw variable. Throws Error.
DrawOperand read_variable(const std::string& name);

/// The words of a Tcl list. Throws Error if it is none.
std::vector<std::string> split_list(const std::string& list);

/// Makes `report` the command's result: objects become dicts, and booleans 0 or 1.
void set_result(Draw_Interpretor& draw, const Document& report);

}  // namespace rootbox::plugin
