// The members of Locator: the numbers of supports, and the names of their parts.
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>

#include "report/report.hpp"

namespace rootbox::plugin {

Locator::Locator(const Operand& operand)
    : whole_(operand.whole), parts_(operand.parts), numbering_(operand.numbering) {}

Supports& Locator::supports_of(TopAbs_ShapeEnum type) const {
  const auto [entry, is_new] = numbering_->try_emplace(type);
  if (is_new && !whole_.IsNull()) TopExp::MapShapes(whole_, type, entry->second.numbers);
  return entry->second;
}

Document Locator::operator()(const Location& at) const {
  Document document{
      {"point", report(at.point)}, {"support", name_of(at.support)}, {"u", at.u}, {"v", at.v}};
  if (has_parts()) document["part"] = part_of(at.support);
  return document;
}

Document Locator::name_of(const TopoDS_Shape& support) const {
  if (support.IsNull()) return nullptr;
  const int number = supports_of(support.ShapeType()).numbers.FindIndex(support);
  if (support.ShapeType() == TopAbs_VERTEX) return {"vertex", number};
  return {support.ShapeType() == TopAbs_EDGE ? "edge" : "face", number};
}

std::string Locator::part_of(const TopoDS_Shape& support) const {
  if (support.IsNull() || !has_parts()) return {};
  Supports& supports = supports_of(support.ShapeType());
  const auto owner_of = [&](const TopoDS_Shape& shape) -> std::optional<std::size_t>& {
    return supports.owners[static_cast<std::size_t>(supports.numbers.FindIndex(shape))];
  };
  if (supports.owners.empty()) {
    supports.owners.resize(static_cast<std::size_t>(supports.numbers.Extent()) + 1);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      for (TopExp_Explorer each(parts_[i].shape, support.ShapeType()); each.More(); each.Next()) {
        if (auto& owner = owner_of(each.Current()); !owner) owner = i;
      }
    }
  }
  const std::optional<std::size_t> owner = owner_of(support);
  return owner ? parts_[*owner].name : "";
}

}  // namespace rootbox::plugin
