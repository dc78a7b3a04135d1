// Writing whole files. Each function throws Error, naming the file and the cause.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rootbox::plugin {

/// The file appears whole or not at all.
void write_whole(const std::filesystem::path& path, std::string_view bytes);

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

}  // namespace rootbox::plugin
