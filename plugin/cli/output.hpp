#pragma once

#include <cstdint>
#include <filesystem>
#include <gp_Pnt.hxx>
#include <span>

#include "report/report.hpp"

namespace rootbox::plugin {

/// The file of `-o`.
class OutputFile {
 public:
  /// Throws Error on an extension that names no format, before any work is done.
  explicit OutputFile(std::filesystem::path path);

  /// JSON gets the report, and BREP the points as vertices. Throws Error.
  void write(const Document& report, std::span<const gp_Pnt> points) const;

 private:
  enum class Format : std::uint8_t { json, brep };

  std::filesystem::path path_;
  Format format_ = Format::json;
};

}  // namespace rootbox::plugin
