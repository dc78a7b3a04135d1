#include "cli/operand.hpp"

#include <TopAbs.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <filesystem>

#include <vector>

#include "cli/shape_file.hpp"
#include "report/literal.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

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
    if (const auto literal = naming(text, [&] { return read_literal(text); })) return *literal;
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
