#include "io/read/points/row_file.hpp"

#include <algorithm>
#include <fstream>
#include <utility>

#include "io/read/model/archive.hpp"
#include "io/read/points/number_table.hpp"
#include "io/read/points/scan_reader.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

std::string first_bytes(const std::filesystem::path& path) {
  constexpr std::size_t kCount = 256;  // More than any format's signature needs.
  std::string bytes(kCount, '\0');
  std::ifstream file(path, std::ios::binary);
  bytes.resize(static_cast<std::size_t>(file.read(bytes.data(), kCount).gcount()));
  return bytes;
}

// The words of the first lines that have any, as far as the file is text.
struct Opening {
  std::vector<Fields> lines;
  bool is_text = true;

  explicit Opening(const std::filesystem::path& path) {
    constexpr std::size_t kCount = 32;  // More than a PTX header, or an OBJ file's names.
    LineReader file(path);
    bool goes_on = false;
    try {
      while (lines.size() < kCount && file.read_line()) {
        Fields words = words_of(file.line());
        if (words.empty()) continue;
        const bool is_continuation = std::exchange(goes_on, words.back() == "\\");  // As in OBJ.
        if (!is_continuation) lines.push_back(std::move(words));
      }
    } catch (const Error&) {
      is_text = false;
    }
  }

  [[nodiscard]] std::string_view keyword(std::size_t line) const {
    return line < lines.size() ? std::string_view(lines[line][0]) : std::string_view();
  }

  [[nodiscard]] bool has(std::string_view word) const {
    return std::ranges::any_of(lines, [&](const Fields& words) { return words[0] == word; });
  }

  // How many fields that line has, if all are numbers.
  [[nodiscard]] std::size_t numbers(std::size_t line) const {
    return line < lines.size() && std::ranges::all_of(lines[line], is_number) ? lines[line].size()
                                                                              : 0;
  }
};

// A table's reader would take the numbers in these for points, or give no cause.
void refuse_other_formats(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 12> kSignatures{
      {{"LASF", "LAS or LAZ"},
       {"ASTM-E57", "E57"},
       {"glTF", "glTF"},
       {"# vtk DataFile", "VTK"},
       {"#VRML", "VRML"},
       {"#Inventor", "Open Inventor"},
       {"$MeshFormat", "Gmsh"},
       {"MeshVersionFormatted", "Medit"},
       {"<?xml", "XML"},
       {"ISO-10303-21", "STEP"},
       {"DBRep_DrawableShape", "BREP"},
       {"CASCADE Topology", "BREP"}}};
  start.remove_prefix(std::min(start.find_first_not_of("\xEF\xBB\xBF \r\n"), start.size()));
  for (const auto& [signature, name] : kSignatures) {
    if (!start.starts_with(signature)) continue;
    throw Error("points are not read from " + std::string(name) +
                " files; save them as a table, PLY, OBJ, STL, OFF, PCD, PTS or PTX");
  }
}

bool is_off(const Opening& opening) {
  const std::string_view word = opening.keyword(0);
  const std::size_t mark = word.find("off");
  return mark != std::string_view::npos && word.find_first_not_of("stcn4") == mark &&
         word.find_first_not_of("0123456789", mark + 3) == std::string_view::npos &&
         (opening.lines[0].size() == 1 || opening.lines[0][1] == "binary" ||
          is_number(opening.lines[0][1]));
}

// A table whose rows are labelled with letters may have a row v too.
bool is_obj(const Opening& opening, const std::string& extension) {
  const auto is_statement = [](const Fields& words) { return is_obj_keyword(words[0]); };
  if (extension == ".obj" && std::ranges::any_of(opening.lines, is_statement)) return true;
  if (opening.has("mtllib") || (opening.has("v") && (opening.has("vn") || opening.has("vt"))))
    return true;
  return (opening.has("v") || opening.has("vn") || opening.has("vt")) &&
         std::ranges::all_of(opening.lines, is_statement);
}

bool is_ptx(const Opening& opening) {
  return opening.numbers(0) == 1 && opening.numbers(1) == 1 && opening.numbers(2) == 3 &&
         opening.numbers(5) == 3 && opening.numbers(6) == 4;
}

}  // namespace

RowFile::RowFile(const std::filesystem::path& path) : path_(path) {
  const auto extension_of = [](const std::filesystem::path& name) {
    return solver::lower_case(name.extension().string());
  };
  extension_ = extension_of(extension_of(path) == ".gz" ? path.stem() : path);
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored) && std::ifstream(path) &&
      !is_compressed(first_bytes(path))) {
    return;
  }
  std::string bytes = solver::read_bytes(path, kLargestFile);
  try {
    if (is_compressed(bytes)) bytes = unpacked(bytes);
  } catch (const Error& error) {
    throw Error(path.string() + ": " + error.what());
  }
  path_ = copy_.emplace(bytes).path();
}

// The contents decide. The extension counts only where they are ambiguous or damaged.
std::unique_ptr<RowReader> RowFile::open(std::size_t width) const {
  const auto points = [&](const std::string& format, auto open_format) {
    if (width != 3)
      throw Error("rays are not read from " + format + " files; use a table, PLY or PCD");
    return open_format(path_);
  };
  const std::string start = first_bytes(path_);
  if (is_binary_stl(start, std::filesystem::file_size(path_)))
    return points("STL", open_binary_stl);
  refuse_other_formats(start);
  const Opening opening(path_);
  if (opening.has("ply") && opening.has("format")) return open_ply(path_, width);
  if (opening.has("fields") && (opening.has("data") || opening.has("points")))
    return open_pcd(path_, width);
  if (extension_ == ".stl" && !opening.is_text) return points("STL", open_binary_stl);
  if (opening.has("facet") && opening.has("outer")) return points("STL", open_text_stl);
  if (is_off(opening)) return points("OFF", open_off);
  if (is_obj(opening, extension_)) return points("OBJ", open_obj);
  if (is_ptx(opening) || extension_ == ".ptx") return points("PTX", open_ptx);
  if (extension_ == ".pts" && width == 3 && opening.numbers(0) == 1 && opening.numbers(1) >= 3)
    return open_pts(path_);
  // Read as a table, a mesh with a damaged header would give its faces as points.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kNeedHeader{
      {{".ply", "PLY"}, {".off", "OFF"}, {".pcd", "PCD"}, {".stl", "STL"}}};
  for (const auto& [extension, format] : kNeedHeader) {
    if (extension == extension_)
      throw Error("line 1: it lacks the header of " + std::string(format));
  }
  return std::make_unique<NumberTable>(path_, width);
}

}  // namespace rootbox::plugin
