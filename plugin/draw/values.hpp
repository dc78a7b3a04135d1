// Reads operands from Draw's variables, and turns results into Draw variables and Tcl values.
#pragma once

#include <Draw_Interpretor.hxx>
#include <map>
#include <string>

#include "report/polylines.hpp"
#include "report/report.hpp"

namespace rootbox::plugin {

/// The point, curve, surface or shape in a Draw variable, or a literal. Throws Error.
Operand read_variable(const std::string& name);

/// Creates RESULT_1, RESULT_2, ...: points, edges and wires, or in the plane points and curves.
void set_variables(const std::string& result, const Polylines& polylines, bool is_planar);

/// Creates the contours RESULT_1, RESULT_2, ..., the points RESULT_point_1, ..., and RESULT, a
/// compound of them all.
void set_variables(const std::string& result, const Section& section);

/// Creates the shapes RESULT_1, RESULT_2, ... of the solutions, and the edges RESULT_1_ID. Returns
/// the name of each edge's variable by its id.
std::map<std::string, std::string> set_variables(const std::string& result, Sketch sketch,
                                                 const std::vector<SketchSolution>& solutions);

/// From Tcl's own encoding to UTF-8.
std::string from_tcl(const std::string& text);

/// The words of a Tcl list, in UTF-8. Throws Error if `list` is not a list.
std::vector<std::string> split_list(const std::string& list);

/// Makes `report` the command's result: objects become dicts, and booleans 0 or 1.
void set_result(Draw_Interpretor& draw, const Document& report);

}  // namespace rootbox::plugin
