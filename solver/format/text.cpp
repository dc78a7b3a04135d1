#include "format/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

void append_utf8(std::string& text, unsigned code) {
  // The least code points that need 1, 2 and 3 continuation bytes.
  constexpr std::array kLeastCodes{0x80U, 0x800U, 0x10000U};
  // The high bits of the first byte, by the number of continuation bytes.
  constexpr std::array kLeads{0U, 0xC0U, 0xE0U, 0xF0U};
  // A continuation byte is 10xxxxxx.
  constexpr unsigned kTailMark = 0x80;
  constexpr unsigned kTailBits = 6;
  constexpr unsigned kTailMask = 0x3F;
  const auto tail = static_cast<unsigned>(
      std::ranges::count_if(kLeastCodes, [&](unsigned least) { return code >= least; }));
  text += static_cast<char>(kLeads[tail] | code >> (kTailBits * tail));
  for (unsigned k = tail; k-- > 0;)
    text += static_cast<char>(kTailMark | (code >> (kTailBits * k) & kTailMask));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  // Each unit of a surrogate pair has a 6-bit prefix, and 10 bits of the code point's offset.
  constexpr unsigned kHighSurrogatePrefix = 0x36;
  constexpr unsigned kSurrogateBits = 10;
  constexpr unsigned kSurrogateMask = 0x3FF;
  constexpr unsigned kFirstPairedCode = 0x10000;
  std::string text;
  const auto unit_at = [&](std::size_t i) {
    const unsigned high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    return high << 8U | static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
  };
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    unsigned code = unit_at(i);
    if (code >> kSurrogateBits == kHighSurrogatePrefix && i + 3 < bytes.size()) {
      i += 2;
      code = kFirstPairedCode +
             ((code & kSurrogateMask) << kSurrogateBits | (unit_at(i) & kSurrogateMask));
    }
    append_utf8(text, code);
  }
  return text;
}

std::string as_utf8(std::string_view bytes) {
  // Without a byte-order mark, UTF-16 is recognised by the zero byte of its first character, which
  // is assumed to be ASCII.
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
  // Large enough for few reads, and small enough for the stack.
  constexpr std::size_t kBlockSize = 16384;
  for (std::array<char, kBlockSize> block{}; file;) {
    const auto count = static_cast<std::size_t>(file.read(block.data(), block.size()).gcount());
    check(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (file.bad()) fail("reading failed before its end");
  return bytes;
}

std::string as_plain_text(std::string_view bytes) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::string text = as_utf8(bytes);
  std::size_t kept = 0;
  for (std::size_t i = text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
       i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
  return text;
}

}  // namespace rootbox::solver
