#include "io/read/model/shape_file.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <Standard_ErrorHandler.hxx>
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <sstream>
#include <string>
#include <string_view>

#include "format/text.hpp"
#include "geometry/read/failure.hpp"
#include "io/read/files.hpp"
#include "io/read/model/archive.hpp"
#include "io/read/model/exchange.hpp"
#include "io/read/model/iges.hpp"
#include "io/read/model/step.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

bool opens_with(std::string_view text, std::string_view mark) {
  constexpr std::size_t kRoomForComments = 4096;
  return text.substr(0, kRoomForComments).find(mark) != std::string_view::npos;
}

std::string line_at(std::string_view text, std::size_t offset) {
  return "line " + std::to_string(std::ranges::count(text.substr(0, offset), '\n') + 1);
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\n');
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\n\x1A") + 1 - first);
}

// Column 73 of an IGES line names its section.
char section_of(std::string_view line) {
  constexpr std::size_t kColumn = 72;
  return line.size() > kColumn && line.find('\n') > kColumn ? line[kColumn] : ' ';
}

// Each of OCCT's text readers refuses trailing blanks somewhere.
std::string without_padding(std::string_view text) {
  std::istringstream lines{std::string(text)};
  std::string result;
  for (std::string line; std::getline(lines, line);) {
    result += line.erase(line.find_last_not_of(" \t") + 1) + '\n';
  }
  return result;
}

// OCCT's BREP readers go on after a failed read, for ever or into a crash, unless it throws.
TopoDS_Shape read_brep(const std::string& bytes, bool is_text) {
  std::istringstream stream(bytes);
  stream.exceptions(std::ios::failbit | std::ios::badbit);
  TopoDS_Shape shape;
  try {
    if (is_text) {
      BRepTools::Read(shape, stream, {});
    } else {
      BinTools::Read(shape, stream);
    }
  } catch (const std::ios::failure&) {
    stream.clear();
    const auto offset = static_cast<std::size_t>(stream.tellg());
    throw Error((is_text ? line_at(bytes, offset) : "byte " + std::to_string(offset)) +
                ": the BREP data is damaged or cut short");
  }
  return shape;
}

bool is_binary_brep(std::string_view bytes) { return opens_with(bytes, "Open CASCADE Topology V"); }

ShapeFile parse(const std::string& bytes, const Unit& unit, Unreadable unreadable) {
  if (is_binary_brep(bytes)) return {read_brep(bytes, false)};
  std::string text = without_padding(solver::as_plain_text(bytes));
  if (opens_with(text, "CASCADE Topology V")) return {read_brep(text, true)};
  set_unit(unit);
  if (opens_with(text, "ISO-10303-21")) {
    if (text.rfind("END-ISO-10303-21") == std::string::npos)
      throw Error(line_at(text, text.size()) + ": the STEP file is cut short");
    return read_step(std::move(text), unreadable);
  }
  const std::string_view lines = trimmed(text);
  if (section_of(lines) == 'S' || section_of(lines) == 'G') {
    if (section_of(lines.substr(lines.rfind('\n') + 1)) != 'T')
      throw Error(line_at(lines, lines.size()) + ": the IGES file is cut short");
    return read_iges(lines, unreadable);
  }
  throw Error(lines.empty() ? "it is empty" : "it is not a BREP, STEP or IGES file");
}

}  // namespace

TopoDS_Shape shape_of_brep(const std::string& bytes) {
  return read_brep(bytes, !is_binary_brep(bytes));
}

bool has_geometry(const TopoDS_Shape& shape) {
  const auto has = [&](TopAbs_ShapeEnum type) { return TopExp_Explorer(shape, type).More(); };
  return !shape.IsNull() && (has(TopAbs_FACE) || has(TopAbs_EDGE) || has(TopAbs_VERTEX));
}

ShapeFile read_shape(const std::filesystem::path& path, const Unit& unit, Unreadable unreadable) {
  const std::string bytes = solver::read_bytes(path, kLargestFile);
  const Silence silence;
  try {
    OCC_CATCH_SIGNALS
    ShapeFile file = is_compressed(bytes) ? parse(unpacked(bytes), unit, unreadable)
                                          : parse(bytes, unit, unreadable);
    if (!has_geometry(file.shape)) {
      throw Error(file.skipped.empty() ? "it holds no geometry"
                                       : "none of its geometry can be read: " + file.skipped[0]);
    }
    return file;
  } catch (const Error& error) {
    throw Error(path.string() + ": " + error.what());
  } catch (const Standard_Failure& failure) {
    throw Error(path.string() + ": it is damaged or cut short: " + adapters::message_of(failure));
  }
}

}  // namespace rootbox::plugin
