// Writes a file under a temporary name, and renames it when it is whole.
#pragma once

#include <filesystem>
#include <fstream>
#include <string_view>

#include "io/read/files.hpp"

namespace rootbox::plugin {

/// A file that appears whole, when it is published, or not at all. Each function throws Error.
class Draft {
 public:
  explicit Draft(const std::filesystem::path& path);

  void write(std::string_view bytes);
  void publish();

 private:
  std::filesystem::path path_;
  TemporaryFile file_;
  std::ofstream stream_;
};

}  // namespace rootbox::plugin
