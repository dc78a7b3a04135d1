#include "format/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::string text;
  const auto unit_at = [&](std::size_t i) {
    const unsigned high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    return high << 8U | static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
  };
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    unsigned code = unit_at(i);
    if (code >> 10U == 0x36 && i + 3 < bytes.size()) {  // The first half of a surrogate pair.
      i += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U | (unit_at(i) & 0x3FFU));
    }
    constexpr std::array kLeads{0U, 0xC0U, 0xE0U, 0xF0U};
    const auto tail = static_cast<unsigned>(std::ranges::count_if(
        std::array{0x80U, 0x800U, 0x10000U}, [&](unsigned least) { return code >= least; }));
    text += static_cast<char>(kLeads[tail] | code >> (6 * tail));
    for (unsigned k = tail; k-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * k) & 0x3FU));
  }
  return text;
}

std::string as_utf8(std::string_view bytes) {
  // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII.
  if (bytes.size() >= 2) {
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return from_utf16(bytes, false);
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return from_utf16(bytes, true);
  }
  return std::string(bytes);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t most) {
  const auto fail = [&](const std::string& cause) {
    throw Error("cannot read " + path.string() + ": " + cause);
  };
  std::ifstream file(path, std::ios::binary);
  const int code = file ? EISDIR : errno;
  std::error_code has_no_size;
  if (!file || std::filesystem::is_directory(path, has_no_size))
    fail(std::generic_category().message(code));
  const auto check = [&](std::uintmax_t size) {
    if (size > most)
      fail("it is larger than the limit of " + std::to_string(most / kMegabyte) + " MB");
  };
  std::string bytes;
  if (const std::uintmax_t size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    check(size);
    bytes.reserve(size);
  }
  for (std::array<char, 16384> block{}; file;) {
    const auto count = static_cast<std::size_t>(file.read(block.data(), block.size()).gcount());
    check(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (file.bad()) fail("reading failed before its end");
  return bytes;
}

std::string as_plain_text(std::string_view bytes) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  std::string text = as_utf8(bytes);
  std::size_t kept = 0;
  for (std::size_t i = text.starts_with(kMark) ? kMark.size() : 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
  return text;
}

}  // namespace rootbox::solver
