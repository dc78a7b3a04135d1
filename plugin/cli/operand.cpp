#include "cli/operand.hpp"

#include <TopAbs.hxx>
#include <TopExp.hxx>
#include <filesystem>

#include <vector>

#include "io/read/shape_file.hpp"
#include "report/literal.hpp"
#include "report/numbers.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::plugin {
namespace {

TopoDS_Shape part_of(const TopoDS_Shape& whole, const std::string& kind,
                     const std::string& number) {
  TopAbs_ShapeEnum type = TopAbs_SHAPE;
  if (!TopAbs::ShapeTypeFromString(kind.c_str(), type) || type == TopAbs_SHAPE) {
    throw Error("'" + kind + "' is not solid, shell, face, wire, edge or vertex");
  }
  adapters::ShapeIndex parts;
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

Operand read_operand(const std::string& text, const Arguments& arguments) {
  const std::vector<std::string> fields = split(text, ':');
  std::error_code ignored;
  const bool is_file = std::filesystem::exists(text, ignored);
  if (!is_file) {
    if (const auto literal = naming(text, [&] { return read_literal(text); })) return *literal;
  }
  const bool is_whole = is_file || fields.size() < 3;
  const std::size_t path_end = is_whole ? text.size() : text.rfind(':', text.rfind(':') - 1);
  const ShapeFile file = read_shape(text.substr(0, path_end), arguments.unit.value_or(Unit()));
  Operand operand = naming(text, [&] {
    return Operand::of_shape(
        is_whole ? file.shape : part_of(file.shape, fields[fields.size() - 2], fields.back()),
        file.shape);
  });
  operand.has_unit = file.has_unit;
  return operand;
}

std::optional<Unit> unit_of(std::span<const Operand> operands, const Arguments& arguments) {
  if (arguments.unit || std::ranges::none_of(operands, &Operand::has_unit)) return arguments.unit;
  return Unit();
}

Document report(const std::optional<Unit>& unit) {
  return unit ? Document(unit->name) : Document();
}

}  // namespace rootbox::plugin
