#pragma once

#include <filesystem>
#include <gp_Pnt.hxx>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace rootbox::plugin {

/// The file of `-o`, if there is one.
class OutputFile {
 public:
  /// Throws Error unless its name has one of these extensions, before any work is done.
  OutputFile(const std::optional<std::string>& path, const std::vector<std::string>& extensions);

  [[nodiscard]] bool is(const std::string& extension) const { return extension == extension_; }
  /// Throws Error.
  void write(const std::string& bytes) const;

 private:
  std::filesystem::path path_;
  std::string extension_;
};

/// A compound of vertices.
std::string as_brep(std::span<const gp_Pnt> points);

}  // namespace rootbox::plugin
