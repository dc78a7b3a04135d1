#include "io/read/model/archive.hpp"

#include <minizip/unzip.h>
#include <zlib.h>

#include <array>
#include <memory>
#include <type_traits>

#include "io/read/files.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

constexpr std::string_view kGzipMark = "\x1F\x8B";
constexpr std::string_view kZipMark = "PK\x03\x04";

void check_size(std::uint64_t size) {
  if (size <= kLargestFile) return;
  throw Error("it unpacks to more than the limit of " +
              std::to_string(kLargestFile / solver::kMegabyte) + " MB");
}

void require_sound(bool is_sound, const std::string& format) {
  if (!is_sound) throw Error("the " + format + " archive is damaged or cut short");
}

// `read(buffer, size)` returns the number of bytes, 0 at the end, and less after an error.
template <class Read>
std::string read_all(const std::string& format, Read read) {
  constexpr unsigned kBlock = 1U << 15U;  // The size of the window of deflate.
  std::array<char, kBlock> block{};
  std::string bytes;
  for (int count = 0; (count = read(block.data(), kBlock)) != 0;) {
    require_sound(count > 0, format);
    check_size(bytes.size() + static_cast<std::size_t>(count));
    bytes.append(block.data(), static_cast<std::size_t>(count));
  }
  return bytes;
}

std::string gunzip(const std::string& path) {
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(path.c_str(), "rb"), gzclose);
  require_sound(file != nullptr, "gzip");
  std::string bytes =
      read_all("gzip", [&](char* block, unsigned size) { return gzread(file.get(), block, size); });
  int status = Z_OK;
  gzerror(file.get(), &status);  // Only this tells that the data ended early.
  require_sound(status == Z_OK, "gzip");
  return bytes;
}

// Moves to the only file of the archive. Folders, and the attributes that macOS adds, do not count.
unz_file_info64 seek_only_file(unzFile zip) {
  std::size_t count = 0;
  unz_file_info64 found{};
  unz64_file_pos position{};
  for (int status = unzGoToFirstFile(zip); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(zip)) {
    constexpr std::size_t kLongestName = 4096;
    std::array<char, kLongestName + 1> buffer{};
    unz_file_info64 info{};
    require_sound(
        status == UNZ_OK && unzGetCurrentFileInfo64(zip, &info, buffer.data(), kLongestName,
                                                    nullptr, 0, nullptr, 0) == UNZ_OK,
        "zip");
    const std::string_view name = buffer.data();
    if (name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store"))
      continue;
    ++count;
    found = info;
    unzGetFilePos64(zip, &position);
  }
  if (count != 1) {
    throw Error("the zip archive holds " + std::to_string(count) +
                " files; unpack it, and name the one to read");
  }
  require_sound(unzGoToFilePos64(zip, &position) == UNZ_OK, "zip");
  return found;
}

std::string unzip(const std::string& path) {
  const std::unique_ptr<std::remove_pointer_t<unzFile>, decltype(&unzClose)> zip(
      unzOpen64(path.c_str()), unzClose);
  require_sound(zip != nullptr, "zip");
  const unz_file_info64 info = seek_only_file(zip.get());
  check_size(info.uncompressed_size);
  if ((info.flag & 1U) != 0) throw Error("the zip archive is encrypted");
  if (info.compression_method != 0 && info.compression_method != Z_DEFLATED)
    throw Error("the zip archive uses another method than deflate; unpack it first");
  require_sound(unzOpenCurrentFile(zip.get()) == UNZ_OK, "zip");
  std::string bytes = read_all("zip", [&](char* block, unsigned size) {
    return unzReadCurrentFile(zip.get(), block, size);
  });
  // Closing compares the checksum.
  require_sound(unzCloseCurrentFile(zip.get()) == UNZ_OK && bytes.size() == info.uncompressed_size,
                "zip");
  return bytes;
}

}  // namespace

bool is_compressed(std::string_view start) {
  return start.starts_with(kGzipMark) || start.starts_with(kZipMark);
}

std::string unpacked(std::string_view archive) {
  const TemporaryFile copy(archive);  // Both libraries read from a path.
  return archive.starts_with(kGzipMark) ? gunzip(copy.path()) : unzip(copy.path());
}

}  // namespace rootbox::plugin
