#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "report/figures.hpp"
#include "report/report.hpp"

namespace rootbox::plugin {

/// The file of `-o`, if there is one.
class OutputFile {
 public:
  OutputFile() = default;
  /// Throws Error before any work is done, unless its name has one of these extensions, its folder
  /// is writable, and it is no operand or table.
  OutputFile(const Arguments& arguments, const std::vector<std::string>& extensions);

  [[nodiscard]] bool is(const std::string& extension) const { return extension == extension_; }
  [[nodiscard]] bool holds_shapes() const { return is(".brep") || is(".step") || is(".stp"); }

  /// Both throw Error.
  void write(const std::string& bytes) const;
  void write(const TopoDS_Shape& shape, const std::optional<Unit>& unit) const;

 private:
  std::filesystem::path path_;
  std::string extension_;
};

/// To the standard output. Throws Error.
void print(const std::string& text);

/// Prints the report, writes it if the file is JSON, and returns the exit status.
int finish(const Arguments& arguments, const OutputFile& output, const Document& report,
           std::string (*table)(const Document&));

}  // namespace rootbox::plugin
