// The syntax of one line of a table.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rootbox::plugin {

using Fields = std::vector<std::string>;

/// A blank stands for any run of blanks and tabs.
char separator_of(const std::string& line);
/// The line's fields, without their quotes, and without the empty ones at the end.
Fields fields_of(std::string_view line, char separator);
bool is_comment(std::string_view line);

/// The number may have a decimal comma, or a typographic minus.
std::optional<double> number_in(std::string field);
inline bool is_number(const std::string& field) { return number_in(field).has_value(); }

}  // namespace rootbox::plugin
