#include "cli/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <TCollection_AsciiString.hxx>
#include <TCollection_ExtendedString.hxx>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>

#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

[[noreturn]] void fail(const char* action, const std::filesystem::path& path, int code) {
  throw Error(std::string("cannot ") + action + " " + path.string() + ": " +
              std::generic_category().message(code));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::u16string units;
  units.reserve(bytes.size() / 2);
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const unsigned high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const unsigned low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    units.push_back(static_cast<char16_t>(high << 8U | low));
  }
  return TCollection_AsciiString(TCollection_ExtendedString(units.c_str())).ToCString();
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

std::string read_bytes(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) fail("read", path, EISDIR);
  const std::ifstream file(path, std::ios::binary);
  if (!file) fail("read", path, errno);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return std::move(bytes).str();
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

void write_whole(const std::filesystem::path& path, std::string_view bytes) {
  const TemporaryFile draft(path, bytes);
  const mode_t mask = umask(0);
  umask(mask);
  if (chmod(draft.path().c_str(), DEFFILEMODE & ~mask) != 0 ||
      std::rename(draft.path().c_str(), path.c_str()) != 0) {
    fail("write", path, errno);
  }
}

TemporaryFile::TemporaryFile(const std::filesystem::path& stem, std::string_view bytes)
    : path_(stem.string() + ".XXXXXX") {
  const int descriptor = mkstemp(path_.data());
  if (descriptor < 0) fail("write", stem, errno);
  close(descriptor);
  std::ofstream file(path_, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) {
    const int code = errno;
    unlink(path_.c_str());
    fail("write", stem, code);
  }
}

TemporaryFile::~TemporaryFile() { unlink(path_.c_str()); }

}  // namespace rootbox::plugin
