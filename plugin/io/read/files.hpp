// Writing whole files. Each function throws Error, naming the file and the cause.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "format/text.hpp"

namespace rootbox::plugin {

/// Of a model, or of a table in a pipe. Both are held in memory.
inline constexpr std::size_t kLargestFile = 512 * solver::kMegabyte;

/// A new file that holds `bytes`, and is removed with this object unless it was moved away.
class TemporaryFile {
 public:
  /// Its name is `stem` and a random ending.
  TemporaryFile(const std::filesystem::path& stem, std::string_view bytes);
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// A file that appears whole, when it is published, or not at all.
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
