// Reads the vertices of an OFF file, Geomview's Object File Format, in its text form.
#include "io/read/points/scan_reader.hpp"

namespace rootbox::plugin {
namespace {

class OffReader : public ScanReader {
 public:
  explicit OffReader(const std::filesystem::path& path) : ScanReader(path, "OFF") {
    require_words(1);
    // Letters before OFF announce further fields of a vertex, or another dimension. "nOFF" has a
    // dimension and "NOFF" has normals, so the case matters.
    const std::string& line = file_.line();
    const std::string_view keyword = words()[0];
    if (!keyword.ends_with("off")) fail("the OFF header needs a blank after 'OFF'");
    if (keyword.ends_with("4off") || line.find("nOFF") != std::string::npos ||
        words().back() == "binary")
      fail("only OFF files that are text and have three coordinates are read");
    const std::size_t first = words().size() > 1 ? 1 : 0;
    if (first == 0) require_words(2);
    vertices_ = count_at(first);
    faces_ = count_at(first + 1);
  }

  std::optional<Row> next() override {
    if (vertices_ > 0) {
      --vertices_;
      require_words(3);
      return point_at(0);
    }
    // Only the faces show a wrong count of vertices.
    for (; faces_ > 0; --faces_) {
      require_words(1);
      if (count_at(0) >= words().size()) fail("this face of the OFF file lacks a corner");
    }
    require_end(false);
    return std::nullopt;
  }

 private:
  std::uint64_t vertices_ = 0;
  std::uint64_t faces_ = 0;
};

}  // namespace

std::unique_ptr<RowReader> open_off(const std::filesystem::path& path) {
  return std::make_unique<OffReader>(path);
}

}  // namespace rootbox::plugin
