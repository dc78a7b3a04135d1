#include "cli/files.hpp"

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

}  // namespace

void write_whole(const std::filesystem::path& path, std::string_view bytes) {
  const TemporaryFile draft(path, bytes);
  const mode_t mask = umask(0);
  umask(mask);
  if (chmod(draft.path().c_str(), DEFFILEMODE & ~mask) != 0 ||
      std::rename(draft.path().c_str(), path.c_str()) != 0) {
    fail(path, errno);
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
