#include "io/read/files.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "rootbox/error.hpp"

namespace rootbox::plugin {

void fail_to_write(const std::filesystem::path& path, int code) {
  throw Error("cannot write " + path.string() + ": " + std::generic_category().message(code));
}

TemporaryFile::TemporaryFile(const std::filesystem::path& stem, std::string_view bytes)
    : path_(stem.string() + ".XXXXXX") {
  const int descriptor = mkstemp(path_.data());
  if (descriptor < 0) fail_to_write(stem, errno);
  close(descriptor);
  std::ofstream file(path_, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) {
    const int code = errno;
    unlink(path_.c_str());
    fail_to_write(stem, code);
  }
}

TemporaryFile::~TemporaryFile() { unlink(path_.c_str()); }

}  // namespace rootbox::plugin
