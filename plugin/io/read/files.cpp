#include "io/read/files.hpp"

#if defined(_WIN32)
#include <io.h>
#else
#include <unistd.h>
#endif

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

// Replaces the XXXXXX at the end of `name`, and creates that file. On failure it sets errno.
bool create_unique(std::string& name) {
#if defined(_WIN32)
  if (_mktemp_s(name.data(), name.size() + 1) != 0) return false;
  std::FILE* file = std::fopen(name.c_str(), "wbx");
  return file != nullptr && std::fclose(file) == 0;
#else
  const int descriptor = mkstemp(name.data());
  return descriptor >= 0 && close(descriptor) == 0;
#endif
}

}  // namespace

void fail_to_write(const std::filesystem::path& path, int code) {
  throw Error("cannot write " + path.string() + ": " + std::generic_category().message(code));
}

TemporaryFile::TemporaryFile(const std::filesystem::path& stem, std::string_view bytes)
    : path_(stem.string() + ".XXXXXX") {
  if (!create_unique(path_)) fail_to_write(stem, errno);
  std::ofstream file(path_, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) {
    const int code = errno;
    std::remove(path_.c_str());
    fail_to_write(stem, code);
  }
}

TemporaryFile::~TemporaryFile() { std::remove(path_.c_str()); }

}  // namespace rootbox::plugin
