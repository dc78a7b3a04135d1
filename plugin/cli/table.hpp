// Reports as tables for people to read.
#pragma once

#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

/// "1 hit", "2 hits".
std::string count_of(std::size_t count, const std::string& noun);
/// The end of a table's last line: whether the report is complete, and its time.
std::string verdict(const Document& report);

std::string distance_table(const Document& report);
std::string clearance_table(const Document& report);
std::string extrema_table(const Document& report);
std::string trap_table(const Document& report);
std::string intersection_table(const Document& report);
std::string section_table(const Document& report);
std::string slice_table(const Document& report);
std::string classification_table(const Document& report);
std::string solution_table(const Document& report);
std::string sketch_table(const Document& report);
std::string range_table(const Document& report);

}  // namespace rootbox::plugin
