// Reads the command line's operands, and reports their unit and their skipped parts.
#pragma once

#include <span>
#include <string>

#include "cli/commands.hpp"
#include "io/read/model/selection.hpp"

namespace rootbox::plugin {

/// Reads a file, or a part of one, and names any skipped parts on the standard error. Throws Error.
Selection read_selection(const std::string& text, const Arguments& arguments);
/// The same, or a literal, as a geometry.
Operand read_operand(const std::string& text, const Arguments& arguments);

/// With `--skip-unreadable`, adds the key `skipped` to a report.
void list_skipped(std::span<const Operand> operands, const Arguments& arguments, Document& report);
void list_skipped(std::span<const std::string> parts, const Arguments& arguments, Document& report);

/// The unit of all lengths: the one asked for, or else millimetres if a file has a unit.
std::optional<Unit> unit_of(std::span<const Operand> operands, const Arguments& arguments);
/// The unit's name, or null.
Document report(const std::optional<Unit>& unit);

}  // namespace rootbox::plugin
