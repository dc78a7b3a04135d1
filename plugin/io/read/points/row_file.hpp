// A file of points or rays in any format: a table, a mesh or a point cloud.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "io/read/files.hpp"
#include "io/read/points/row_reader.hpp"

namespace rootbox::plugin {

/// It can be read several times, even if it is a pipe or compressed.
class RowFile {
 public:
  /// Throws Error, naming the file.
  explicit RowFile(const std::filesystem::path& path);

  /// Reads from the start: points for a `width` of 3, and rays for one of 6. Throws Error, which
  /// names the format if it is one that is not read.
  [[nodiscard]] std::unique_ptr<RowReader> open(std::size_t width) const;

 private:
  std::filesystem::path path_;
  std::string extension_;
  std::optional<TemporaryFile> copy_;
};

}  // namespace rootbox::plugin
