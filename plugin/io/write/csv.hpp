#pragma once

#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

/// An array of like objects, one to a line, under the names of the keys of `model`, which is like
/// them. Nested keys are joined by underscores, a point has a column for each coordinate, and a
/// support reads "face 12".
std::string as_csv(const Document& rows, const Document& model);

/// The shortest text that reads back to the same double. An infinite one is empty.
void append_number(std::string& text, double number);

/// "face 12", or nothing for bare geometry.
std::string support_text(const Document& support);

}  // namespace rootbox::plugin
