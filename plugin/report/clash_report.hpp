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

/// A number for people to read. Six digits do, since a depth is a bound and a point an example.
std::string short_text_of(double number);
/// The same for a point, whose coordinates are first rounded to far below any tolerance.
std::string short_text_of(const Document& point, const std::string& separator);

bool has_relation(const Document& pair, Relation relation);
/// The counts of a report, such as "1 interfering, 0 near, 4 touching".
std::string tally_of(const Document& report);

}  // namespace rootbox::plugin
