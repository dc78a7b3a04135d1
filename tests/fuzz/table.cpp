// Points and rays from tables, meshes and point clouds, which may be compressed.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "fuzz/target.hpp"
#include "io/read/points/row_file.hpp"

void read_input(const std::string& bytes) {
  // The length chooses the width and the extension, which some formats need.
  constexpr std::array kExtensions{".csv", ".pts", ".ptx", ".obj", ".stl"};
  static const rootbox::plugin::TemporaryFile stem("");
  const std::filesystem::path link = stem.path() + kExtensions[bytes.size() % kExtensions.size()];
  std::ofstream(stem.path(), std::ios::binary) << bytes;
  const struct Link {
    std::filesystem::path path;
    ~Link() { std::filesystem::remove(path); }
  } guard{link};
  std::filesystem::create_symlink(stem.path(), link);
  const rootbox::plugin::RowFile file(link);
  const auto rows = file.open(bytes.size() % 4 == 3 ? 6 : 3);
  while (const auto row = rows->next()) {
    if (!std::ranges::all_of(*row, [](double x) { return std::isfinite(x); })) std::abort();
  }
}
