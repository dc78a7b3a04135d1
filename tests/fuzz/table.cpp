// Tables of points and rays.
#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "fuzz/target.hpp"
#include "io/read/files.hpp"
#include "io/read/number_table.hpp"

void read_input(const std::string& bytes) {
  const rootbox::plugin::TemporaryFile file(std::filesystem::temp_directory_path() / "rootbox",
                                            bytes);
  rootbox::plugin::NumberTable table(file.path(), bytes.size() % 2 == 0 ? 3 : 6);
  while (const auto row = table.next()) {
    if (!std::ranges::all_of(*row, [](double x) { return std::isfinite(x); })) std::abort();
  }
}
