// Reads an operand that names a file, or a part of one, for the command line and for Python.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/read/model/shape_file.hpp"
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

/// Reads one of those. Throws Error.
Selection read_selection(const std::string& text, const Unit& unit, Unreadable unreadable);
/// The literal that `text` spells, unless a file has that name. Throws Error.
std::optional<Operand> literal_unless_file(const std::string& text);

/// Prepares the selected shape. Throws Error.
Operand operand_of(const Selection& selection);

/// `read()`, with the operand's text in front of the message of any Error.
template <class Read>
auto naming_operand(const std::string& operand, Read read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error(operand + ": " + error.what());
  }
}

}  // namespace rootbox::plugin
