// Reports as tables for people to read.
#pragma once

#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

std::string intersection_table(const Document& report);
std::string classification_table(const Document& report);
std::string solution_table(const Document& report);
std::string range_table(const Document& report);

}  // namespace rootbox::plugin
