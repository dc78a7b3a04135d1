// Reads a file of any length line by line, and a binary part of it byte by byte.
#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <span>
#include <string>

namespace rootbox::plugin {

/// The text is UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends.
class LineReader {
 public:
  explicit LineReader(const std::filesystem::path& path);

  /// False at the end of the file. Throws Error if the file is not text.
  bool read_line();
  [[nodiscard]] const std::string& line() const { return line_; }

  /// What follows the last line is binary. If no line was read, all of the file is.
  void begin_binary();
  /// False if the file ends first.
  bool read_bytes(std::span<char> bytes);

  /// Throws Error, naming the last line or the place in the binary part.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  int next_character();

  std::ifstream file_;
  std::optional<std::size_t> low_byte_;  // Of each unit of UTF-16.
  bool follows_return_ = false;
  bool has_crlf_ = false;
  std::size_t line_number_ = 0;
  std::string line_;
  std::optional<std::streamoff> offset_;  // In the binary part.
};

}  // namespace rootbox::plugin
