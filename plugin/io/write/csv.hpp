// Writes the rows of a report as CSV.
#pragma once

#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

/// One line for each object of `rows`, under a header from the keys of `example`. All must have the
/// same keys. Nested keys are joined by underscores, a point has a column for each coordinate, and
/// a support reads "face 12". The columns of the keys `part` come last.
std::string as_csv(const Document& rows, const Document& example);

/// A cell of text, quoted as RFC 4180 says. An apostrophe goes before a text that a spreadsheet
/// would take for a formula.
std::string csv_text(std::string text);

/// Room for any double as text, which takes at most 24 characters.
inline constexpr std::size_t kLongestNumber = 32;

/// Appends the shortest text that reads back to the same double, or nothing if it is not finite.
void append_number(std::string& text, double number);

/// "face 12", or nothing for bare geometry.
std::string support_text(const Document& support);

}  // namespace rootbox::plugin
