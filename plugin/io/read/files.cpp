#include "io/read/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

[[noreturn]] void fail(const std::filesystem::path& path, int code) {
  throw Error("cannot write " + path.string() + ": " + std::generic_category().message(code));
}

// A link is kept, and the file behind it is replaced.
std::filesystem::path behind(const std::filesystem::path& path) {
  std::error_code has_failed;
  if (!std::filesystem::is_symlink(path, has_failed)) return path;
  const std::filesystem::path target = std::filesystem::canonical(path, has_failed);
  return has_failed ? path : target;
}

}  // namespace

Draft::Draft(const std::filesystem::path& path)
    : path_(behind(path)), file_(path_, ""), stream_(file_.path(), std::ios::binary) {}

void Draft::write(std::string_view bytes) {
  if (!(stream_ << bytes)) fail(path_, errno);
}

void Draft::publish() {
  stream_.close();
  const mode_t mask = umask(0);
  umask(mask);
  if (!stream_ || chmod(file_.path().c_str(), DEFFILEMODE & ~mask) != 0 ||
      std::rename(file_.path().c_str(), path_.c_str()) != 0) {
    fail(path_, errno);
  }
}

TemporaryFile::TemporaryFile(const std::filesystem::path& stem, std::string_view bytes)
    : path_(stem.string() + ".XXXXXX") {
  const int descriptor = mkstemp(path_.data());
  if (descriptor < 0) fail(stem, errno);
  close(descriptor);
  std::ofstream file(path_, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) {
    const int code = errno;
    unlink(path_.c_str());
    fail(stem, code);
  }
}

TemporaryFile::~TemporaryFile() { unlink(path_.c_str()); }

}  // namespace rootbox::plugin
