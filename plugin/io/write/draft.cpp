#include "io/write/draft.hpp"

#if !defined(_WIN32)
#include <sys/stat.h>
#endif

#include <cerrno>
#include <system_error>

namespace rootbox::plugin {
namespace {

// The file to replace. A symbolic link is followed, so that the link itself stays.
std::filesystem::path link_target(const std::filesystem::path& path) {
  std::error_code has_failed;
  if (!std::filesystem::is_symlink(path, has_failed)) return path;
  const std::filesystem::path target = std::filesystem::canonical(path, has_failed);
  return has_failed ? path : target;
}

}  // namespace

Draft::Draft(const std::filesystem::path& path)
    : path_(link_target(path)), file_(path_, ""), stream_(file_.path(), std::ios::binary) {}

void Draft::write(std::string_view bytes) {
  if (!(stream_ << bytes)) fail_to_write(path_, errno);
}

void Draft::publish() {
  stream_.close();
  if (!stream_) fail_to_write(path_, errno);
#if !defined(_WIN32)
  // A temporary file is private to its owner.
  const mode_t mask = umask(0);
  umask(mask);
  if (chmod(file_.path().c_str(), DEFFILEMODE & ~mask) != 0) fail_to_write(path_, errno);
#endif
  std::error_code failure;
  std::filesystem::rename(file_.path(), path_, failure);
  if (failure) fail_to_write(path_, failure.default_error_condition().value());
}

}  // namespace rootbox::plugin
