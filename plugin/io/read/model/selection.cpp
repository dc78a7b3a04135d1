#include "io/read/model/selection.hpp"

#include <BRep_Builder.hxx>
#include <TopAbs.hxx>
#include <TopExp.hxx>
#include <TopoDS_Compound.hxx>
#include <filesystem>

#include "format/text.hpp"
#include "io/read/model/part_selection.hpp"
#include "io/read/utf8.hpp"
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

constexpr std::string_view kByName = ":part:";

bool exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

TopoDS_Shape compound_of(std::span<const Part> parts) {
  if (parts.size() == 1) return parts[0].shape;
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const Part& part : parts) builder.Add(compound, part.shape);
  return compound;
}

// `selector` is :face:12 or :part:NAME.
void narrow(Selection& selection, const std::string& selector) {
  if (solver::lower_case(selector).starts_with(kByName)) {
    selection.parts = parts_called(selection.parts, as_utf8(selector.substr(kByName.size())));
    selection.shape = compound_of(selection.parts);
  } else {
    const std::vector<std::string> fields = split(selector, ':');
    selection.shape = part_of(selection.whole, fields[1], fields[2]);
    selection.parts = parts_in(selection.parts, selection.shape);
  }
}

}  // namespace

// Both the name of a file and that of a part may hold colons.
std::string file_of(const std::string& operand) {
  if (exists(operand) || std::ranges::count(operand, ':') < 2) return operand;
  const std::string lower = solver::lower_case(operand);
  const std::size_t first = lower.find(kByName);
  for (std::size_t end = first; end != std::string::npos; end = lower.find(kByName, end + 1)) {
    if (exists(operand.substr(0, end))) return operand.substr(0, end);
  }
  const std::string path = operand.substr(0, operand.rfind(':', operand.rfind(':') - 1));
  return exists(path) ? path : path.substr(0, first);
}

Selection read_selection(const std::string& text, const Unit& unit, Unreadable unreadable) {
  const std::string path = file_of(text);
  ShapeFile file = read_shape(path, unit, unreadable);
  if (file.parts.empty()) file.parts.push_back({file.shape, {}});

  const bool is_assembly = std::ranges::any_of(
      file.parts, [&](const Part& part) { return part.name != file.parts[0].name; });
  Selection selection{file.shape, file.shape, std::move(file.parts), is_assembly, file.has_unit};
  if (path != text) naming_operand(text, [&] { narrow(selection, text.substr(path.size())); });
  const std::string prefix = path + ": ";
  for (const std::string& part : file.skipped) selection.skipped.push_back(prefix + part);
  return selection;
}

std::optional<Operand> literal_unless_file(const std::string& text) {
  if (exists(text)) return std::nullopt;
  return naming_operand(text, [&] { return read_literal(text); });
}

Operand operand_of(const Selection& selection) {
  Operand operand = Operand::of_shape(selection.shape, selection.whole);
  operand.has_unit = selection.has_unit;
  operand.skipped = selection.skipped;
  if (selection.is_assembly) operand.parts = selection.parts;
  return operand;
}

}  // namespace rootbox::plugin
