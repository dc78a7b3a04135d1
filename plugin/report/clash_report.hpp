// Turns the result of `clashes` into a JSON document.
#pragma once

#include "report/report.hpp"

namespace rootbox::plugin {

const char* name_of(Relation relation);

/// `a` and `b` are the shapes in which the operands' solids are numbered. For the pairs of one
/// assembly they are the same.
Document report(const Clashes& result, const TopoDS_Shape& a, const TopoDS_Shape& b);

}  // namespace rootbox::plugin
