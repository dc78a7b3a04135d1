// Files as people save them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rootbox::solver {

/// Throws Error, naming the file and the cause.
std::string read_bytes(const std::filesystem::path& path);

/// `bytes` as UTF-8 with LF line ends and no byte-order mark, from UTF-8 or UTF-16 with any.
std::string as_plain_text(std::string_view bytes);

}  // namespace rootbox::solver
