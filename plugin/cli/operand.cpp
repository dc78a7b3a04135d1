#include "cli/operand.hpp"

#include <iostream>
#include <set>
#include <vector>

namespace rootbox::plugin {
namespace {

// JSON must be UTF-8, so each other byte becomes U+FFFD.
std::string with_replacements(const std::string& text) {
  return Document::parse(Document(text).dump(-1, ' ', false, Document::error_handler_t::replace));
}

}  // namespace

Selection read_selection(const std::string& text, const Arguments& arguments) {
  Selection selection =
      read_selection(text, arguments.unit.value_or(Unit()),
                     arguments.skip_unreadable ? Unreadable::skip : Unreadable::refuse);
  for (const std::string& part : selection.skipped)
    std::cerr << "rootbox: skipped " << part << '\n';
  return selection;
}

Operand read_operand(const std::string& text, const Arguments& arguments) {
  if (const std::optional<Operand> literal = literal_unless_file(text)) return *literal;
  const Selection selection = read_selection(text, arguments);
  return naming_operand(text, [&] { return operand_of(selection); });
}

void list_skipped(std::span<const Operand> operands, const Arguments& arguments, Document& report) {
  std::vector<std::string> parts;
  for (const Operand& operand : operands)
    parts.insert(parts.end(), operand.skipped.begin(), operand.skipped.end());
  list_skipped(parts, arguments, report);
}

void list_skipped(std::span<const std::string> parts, const Arguments& arguments,
                  Document& report) {
  if (!arguments.skip_unreadable) return;
  std::set<std::string> seen;
  Document& list = report["skipped"] = Document::array();
  for (const std::string& part : parts) {
    if (seen.insert(part).second) list.push_back(with_replacements(part));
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
