// Reads the vertices of a Wavefront OBJ file. OCCT's RWObj_Reader is not used: it silently takes a
// coordinate that it cannot read for 0.
#include <algorithm>

#include "io/read/points/scan_reader.hpp"

namespace rootbox::plugin {
namespace {

class ObjReader : public ScanReader {
 public:
  explicit ObjReader(const std::filesystem::path& path) : ScanReader(path, "OBJ") {}

  std::optional<Row> next() override {
    while (read_words()) {
      const std::string keyword = words()[0];
      if (keyword == "cstype")
        fail("free-form OBJ geometry is not read: its vertices are control points");
      if (!is_obj_keyword(keyword)) fail("this line does not belong in an OBJ file");
      // A weight or a colour may follow the coordinates, and a backslash continues the line.
      Row row{};
      std::size_t count = keyword == "v" ? 0 : 3;
      for (std::size_t first = 1;; first = 0) {
        const bool goes_on = words().back() == "\\";
        for (std::size_t i = first; count < 3 && (!goes_on || i + 1 < words().size()); ++i)
          row[count++] = number_at(i);
        if (!goes_on) break;
        require_words(1);
      }
      if (keyword == "v") return finite(row);
    }
    return std::nullopt;
  }
};

}  // namespace

bool is_obj_keyword(std::string_view word) {
  constexpr std::array<std::string_view, 22> kKeywords{
      "v",      "vt",     "vn",     "vp",     "vc",         "f",        "l",        "p",
      "o",      "g",      "s",      "mg",     "lod",        "bevel",    "c_interp", "d_interp",
      "mtllib", "usemtl", "maplib", "usemap", "shadow_obj", "trace_obj"};
  return std::ranges::count(kKeywords, word) > 0;
}

std::unique_ptr<RowReader> open_obj(const std::filesystem::path& path) {
  return std::make_unique<ObjReader>(path);
}

}  // namespace rootbox::plugin
