// Reads files, and normalises the encoding and the line ends of text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rootbox::solver {

inline constexpr std::size_t kMegabyte = std::size_t{1} << 20U;

/// The file's contents. Throws Error, naming the file and the cause, if the file cannot be read or
/// has more than `most` bytes.
std::string read_bytes(const std::filesystem::path& path, std::size_t most);

/// Converts UTF-8 or UTF-16, with any line ends, to UTF-8 with LF line ends and no byte-order mark.
std::string as_plain_text(std::string_view bytes);

/// Only ASCII letters change, whatever the host's locale.
inline std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

}  // namespace rootbox::solver
