// Temporary files. Each function throws Error, naming the file and the cause.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "format/text.hpp"

namespace rootbox::plugin {

/// The size limit of a model, of a table in a pipe, and of what an archive unpacks to. All are held
/// in memory.
inline constexpr std::size_t kLargestFile = 512 * solver::kMegabyte;

/// A new file that holds `bytes`, and is removed with this object unless it was moved away.
class TemporaryFile {
 public:
  /// Its name is `stem` and a random ending.
  TemporaryFile(const std::filesystem::path& stem, std::string_view bytes);
  /// In the system's folder for temporary files.
  explicit TemporaryFile(std::string_view bytes)
      : TemporaryFile(std::filesystem::temp_directory_path() / "rootbox", bytes) {}
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Throws Error, naming the file and the cause that `code`, an errno, stands for.
[[noreturn]] void fail_to_write(const std::filesystem::path& path, int code);

}  // namespace rootbox::plugin
