#include "cli/operand.hpp"

#include <TopAbs.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <string_view>
#include <vector>

#include "cli/shape_file.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

bool same_word(std::string_view text, std::string_view lower_case) {
  return std::ranges::equal(text, lower_case, {},
                            [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
}

gp_XYZ read_triple(const std::string& text) {
  const std::vector<std::string> parts = split(text, ',');
  if (parts.size() != 3) throw Error("expected three numbers with commas between, not " + text);
  const auto coordinate = [&](std::size_t i) {
    const std::optional<double> value = parse_number<double>(parts[i]);
    if (!value || !std::isfinite(*value)) throw Error("'" + parts[i] + "' is not a finite number");
    return *value;
  };
  return {coordinate(0), coordinate(1), coordinate(2)};
}

gp_Ax1 read_axis(const std::vector<std::string>& fields) {
  if (fields.size() != 3) throw Error("expected " + fields[0] + ":X,Y,Z:DX,DY,DZ");
  const gp_XYZ d = read_triple(fields[2]);
  const double largest = std::max({std::abs(d.X()), std::abs(d.Y()), std::abs(d.Z())});
  if (largest == 0) throw Error("the direction is zero");
  return {gp_Pnt(read_triple(fields[1])), gp_Dir(d / largest)};
}

std::optional<Geometry> read_literal(const std::vector<std::string>& fields) {
  if (fields.size() == 1) return std::nullopt;
  if (same_word(fields[0], "line")) return Geometry(gp_Lin(read_axis(fields)));
  if (same_word(fields[0], "ray")) return Geometry::ray(read_axis(fields));
  if (!same_word(fields[0], "point")) return std::nullopt;
  if (fields.size() != 2) throw Error("expected point:X,Y,Z");
  return Geometry(gp_Pnt(read_triple(fields[1])));
}

TopoDS_Shape part_of(const TopoDS_Shape& whole, const std::string& kind,
                     const std::string& number) {
  TopAbs_ShapeEnum type = TopAbs_SHAPE;
  if (!TopAbs::ShapeTypeFromString(kind.c_str(), type) || type == TopAbs_SHAPE) {
    throw Error("'" + kind + "' is not solid, shell, face, wire, edge or vertex");
  }
  TopTools_IndexedMapOfShape parts;
  TopExp::MapShapes(whole, type, parts);
  const std::optional<int> index = parse_number<int>(number);
  if (!index || *index < 1 || *index > parts.Extent()) {
    throw Error("there is no " + kind + " " + number + "; the file has " +
                std::to_string(parts.Extent()) + ", numbered from 1");
  }
  return parts(*index);
}

template <class Read>
auto naming(const std::string& operand, Read read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error(operand + ": " + error.what());
  }
}

}  // namespace

Operand read_operand(const std::string& text) {
  const std::vector<std::string> fields = split(text, ':');
  std::error_code ignored;
  const bool is_file = std::filesystem::exists(text, ignored);
  if (!is_file) {
    if (const auto literal = naming(text, [&] { return read_literal(fields); })) {
      return {*literal, {}};
    }
  }
  if (is_file || fields.size() < 3) {
    const TopoDS_Shape whole = read_shape(text);
    return naming(text, [&] { return Operand::of_shape(whole, whole); });
  }
  const std::string& kind = fields[fields.size() - 2];
  const std::string& number = fields.back();
  const TopoDS_Shape whole =
      read_shape(text.substr(0, text.size() - kind.size() - number.size() - 2));
  return naming(text, [&] { return Operand::of_shape(part_of(whole, kind, number), whole); });
}

}  // namespace rootbox::plugin
