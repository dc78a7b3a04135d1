#include "cli/operand.hpp"

#include <TopAbs.hxx>
#include <TopExp.hxx>
#include <filesystem>
#include <iostream>
#include <set>
#include <vector>

#include "io/read/model/shape_file.hpp"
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
  const std::string path = text.substr(0, path_end);
  const ShapeFile file =
      read_shape(path, arguments.unit.value_or(Unit()),
                 arguments.skip_unreadable ? Unreadable::skip : Unreadable::refuse);
  Operand operand = naming(text, [&] {
    return Operand::of_shape(
        is_whole ? file.shape : part_of(file.shape, fields[fields.size() - 2], fields.back()),
        file.shape);
  });
  operand.has_unit = file.has_unit;
  const std::string prefix = path + ": ";
  for (const std::string& part : file.skipped) {
    operand.skipped.push_back(prefix + part);
    std::cerr << "rootbox: skipped " << operand.skipped.back() << '\n';
  }
  return operand;
}

void list_skipped(std::span<const Operand> operands, const Arguments& arguments, Document& report) {
  if (!arguments.skip_unreadable) return;
  std::set<std::string> seen;
  Document& list = report["skipped"] = Document::array();
  for (const Operand& operand : operands) {
    for (const std::string& part : operand.skipped) {
      // A file's name need not be UTF-8, and JSON must.
      const std::string text =
          Document(part).dump(-1, ' ', false, Document::error_handler_t::replace);
      if (seen.insert(part).second) list.push_back(Document::parse(text));
    }
  }
}

std::optional<Unit> unit_of(std::span<const Operand> operands, const Arguments& arguments) {
  if (arguments.unit || std::ranges::none_of(operands, &Operand::has_unit)) return arguments.unit;
  return Unit();
}

Document report(const std::optional<Unit>& unit) {
  return unit ? Document(unit->name) : Document();
}

}  // namespace rootbox::plugin
