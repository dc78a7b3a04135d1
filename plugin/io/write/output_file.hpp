// Writes a result to a file, in the format that the file's extension names.
#pragma once

#include <TopoDS_Shape.hxx>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/read/unit.hpp"

namespace rootbox::plugin {

class OutputFile {
 public:
  /// Stands for no file: `is` holds for no extension.
  OutputFile() = default;
  /// Throws Error before any work is done, unless its name has one of these extensions and its
  /// folder is writable.
  OutputFile(std::filesystem::path path, const std::vector<std::string>& extensions);

  [[nodiscard]] bool is(const std::string& extension) const { return extension == extension_; }
  [[nodiscard]] bool holds_shapes() const { return is(".brep") || is(".step") || is(".stp"); }

  /// Both throw Error.
  void write(const std::string& bytes) const;
  void write(const TopoDS_Shape& shape, const std::optional<Unit>& unit) const;

 private:
  std::filesystem::path path_;
  std::string extension_;
};

}  // namespace rootbox::plugin
