// Turns the result of `clashes` into a JSON document.
#pragma once

#include "report/report.hpp"

namespace rootbox::plugin {

const char* name_of(Relation relation);

/// One pair, with the documents of its two solids.
Document report(const Clash& clash, Document a, Document b);

/// `a` and `b` are the shapes in which the operands' solids are numbered. For the pairs of one
/// assembly they are the same.
Document report(const Clashes& result, const TopoDS_Shape& a, const TopoDS_Shape& b);

bool has_relation(const Document& pair, Relation relation);
/// The counts of a report, such as "1 interfering, 0 near, 4 touching".
std::string tally_of(const Document& report);

}  // namespace rootbox::plugin
