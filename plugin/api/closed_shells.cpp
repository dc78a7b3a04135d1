#include "api/closed_shells.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Solid.hxx>
#include <map>
#include <vector>

#include "topology/assembly.hpp"

namespace rootbox {
namespace {

using adapters::Model;

// The deleter of a Geometry's pointer. The released layout of Geometry has room for only one.
struct BothModels {
  std::shared_ptr<const Model> plain;
  std::shared_ptr<const Model> solids;

  void operator()(const Model* /*plain*/) { *this = {}; }
};

// Null unless the shell is closed.
TopoDS_Shape solid_of(const TopoDS_Shape& shell) {
  if (!BRep_Tool::IsClosed(shell)) return {};
  const BRep_Builder builder;
  // Adding a shell freezes it, so an empty copy takes the user's faces.
  TopoDS_Shape copy = shell.EmptyCopied();
  for (TopoDS_Iterator face(shell); face.More(); face.Next()) builder.Add(copy, face.Value());
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, copy);
  return solid;
}

// A solid for each closed shell that is in none. Copies of a shell give copies of one solid.
std::vector<TopoDS_Shape> enclosed_solids(const TopoDS_Shape& shape) {
  std::map<const TopoDS_TShape*, TopoDS_Shape> known;
  std::vector<TopoDS_Shape> solids;
  for (TopExp_Explorer shell(shape, TopAbs_SHELL, TopAbs_SOLID); shell.More(); shell.Next()) {
    const auto [entry, is_new] = known.try_emplace(shell.Current().TShape().get());
    if (is_new) entry->second = solid_of(shell.Current().Located({}));
    if (!entry->second.IsNull())
      solids.push_back(entry->second.Located(shell.Current().Location(), false));
  }
  return solids;
}

}  // namespace

std::shared_ptr<const Model> read_with_closed_shells(const TopoDS_Shape& shape) {
  std::shared_ptr<const Model> plain = adapters::read_model(shape);
  const std::vector<TopoDS_Shape> enclosed = enclosed_solids(shape);
  if (enclosed.empty()) return plain;
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next())
    builder.Add(all, solid.Current());
  for (const TopoDS_Shape& solid : enclosed) builder.Add(all, solid);
  return {plain.get(), BothModels{plain, adapters::read_model(all)}};
}

const Model& with_shells_as_solids(const std::shared_ptr<const Model>& model) {
  const auto* both = std::get_deleter<BothModels>(model);
  return both != nullptr ? *both->solids : *model;
}

}  // namespace rootbox
