// The members of Locator: the numbers of supports, and the names of their parts.
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>

#include "report/report.hpp"

namespace rootbox::plugin {

Locator::Locator(const Operand& operand) : whole_(operand.whole), parts_(operand.parts) {}

Locator::Supports& Locator::supports_of(TopAbs_ShapeEnum type) const {
  const auto [entry, is_new] = supports_.try_emplace(type);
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
  const auto owner_of = [&](const TopoDS_Shape& shape) -> const Part*& {
    return supports.owners[static_cast<std::size_t>(supports.numbers.FindIndex(shape))];
  };
  if (supports.owners.empty()) {
    supports.owners.resize(static_cast<std::size_t>(supports.numbers.Extent()) + 1);
    for (const Part& part : parts_) {
      for (TopExp_Explorer each(part.shape, support.ShapeType()); each.More(); each.Next()) {
        if (const Part*& owner = owner_of(each.Current()); owner == nullptr) owner = &part;
      }
    }
  }
  const Part* owner = owner_of(support);
  return owner != nullptr ? owner->name : "";
}

}  // namespace rootbox::plugin
