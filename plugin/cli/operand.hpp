// Reads the command line's operands, and reports their unit and their skipped parts.
#pragma once

#include <span>
#include <string>

#include "cli/commands.hpp"
#include "report/report.hpp"

namespace rootbox::plugin {

/// What an operand selects of a file.
struct Selection {
  TopoDS_Shape whole;
  TopoDS_Shape shape;
  /// `shape` in parts, with their names if the file has any.
  std::vector<Part> parts;
  /// Whether the file has parts of several names.
  bool is_assembly = false;
  bool has_unit = false;
  std::vector<std::string> skipped = {};
};

/// The FILE of FILE, FILE:face:12 or FILE:part:NAME.
std::string file_of(const std::string& operand);

/// Reads one of those, and names any skipped parts on the standard error. Throws Error.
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
