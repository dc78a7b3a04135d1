#include "clash/solids.hpp"

#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Solid.hxx>
#include <algorithm>
#include <map>

#include "geometry/read/read_values.hpp"
#include "query/parallel.hpp"
#include "rootbox/error.hpp"
#include "solid/inside.hpp"
#include "topology/assembly.hpp"

namespace rootbox::adapters {
namespace {

// A solid that is listed twice is taken twice, and interferes with itself.
void add_solids(const TopoDS_Shape& shape, std::vector<TopoDS_Shape>& solids) {
  if (shape.ShapeType() == TopAbs_COMPOUND || shape.ShapeType() == TopAbs_COMPSOLID) {
    for (TopoDS_Iterator part(shape); part.More(); part.Next()) add_solids(part.Value(), solids);
  } else if (shape.ShapeType() <= TopAbs_SHELL && TopExp_Explorer(shape, TopAbs_FACE).More()) {
    solids.push_back(shape);
  }
}

std::shared_ptr<const Model> model_of(const TopoDS_Shape& shape) {
  if (shape.ShapeType() == TopAbs_SOLID)
    return std::make_shared<const Model>(read_elements(shape), Space::space);
  const BRep_Builder builder;
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  // Adding a shell freezes it, so an empty copy takes the user's faces.
  TopoDS_Shape shell = shape.EmptyCopied();
  for (TopoDS_Iterator face(shape); face.More(); face.Next()) builder.Add(shell, face.Value());
  builder.Add(solid, shell);
  return model_of(solid);
}

void require_a_solid(const Assembly& assembly, std::span<const PlacedSolid> solids,
                     const std::string& name) {
  if (!std::ranges::all_of(solids, &PlacedSolid::is_loose)) return;
  const bool has_faces = std::ranges::any_of(assembly.parts, [](const Part& part) {
    return TopExp_Explorer(part.shape, TopAbs_FACE).More();
  });
  throw Error(name + (has_faces ? " has only loose surfaces, which have no inside; use section for "
                                  "where they meet, or closest "
                                  "for their distance, or sew them with BRepBuilderAPI_Sewing"
                                : " has no solid"));
}

// The distinct solids, each with the index of its first copy.
using Prototypes = std::vector<std::pair<TopoDS_Shape, std::size_t>>;

std::vector<PlacedSolid> list_solids(std::span<const Assembly* const> operands,
                                     Prototypes& prototypes) {
  std::vector<PlacedSolid> solids;
  std::map<const TopoDS_TShape*, std::size_t> numbers;
  for (std::size_t operand = 0; operand < operands.size(); ++operand) {
    for (const Part& part : operands[operand]->parts) {
      if (part.shape.IsNull()) throw Error("the shape is null");
      std::vector<TopoDS_Shape> shapes;
      add_solids(part.shape, shapes);
      for (const TopoDS_Shape& shape : shapes) {
        // A mirrored or scaled copy is read where it is.
        const bool is_copy = is_rigid(shape.Location());
        const std::size_t number =
            is_copy ? numbers.try_emplace(shape.TShape().get(), prototypes.size()).first->second
                    : prototypes.size();
        if (number == prototypes.size())
          prototypes.emplace_back(is_copy ? shape.Located({}) : shape, solids.size());
        solids.push_back({{shape, part.name},
                          {nullptr, is_copy ? shape.Location() : TopLoc_Location()},
                          number,
                          {},
                          false,
                          operand});
      }
    }
  }
  return solids;
}

std::vector<std::shared_ptr<const Model>> read_models(const Prototypes& prototypes,
                                                      std::span<const PlacedSolid> solids,
                                                      int threads) {
  std::vector<std::shared_ptr<const Model>> models(prototypes.size());
  std::vector<std::string> errors(prototypes.size());
  for_each_index(prototypes.size(), threads, [&](std::size_t i) {
    try {
      models[i] = model_of(prototypes[i].first);
      if (models[i]->has_solids()) is_open(*models[i], 0);
    } catch (const Error& error) {
      const std::string& name = solids[prototypes[i].second].part.name;
      errors[i] = "solid " + std::to_string(prototypes[i].second + 1) +
                  (name.empty() ? "" : " (" + name + ")") + ": " + error.what();
    }
  });
  if (const auto error = std::ranges::find_if_not(errors, &std::string::empty);
      error != errors.end())
    throw Error(*error);
  return models;
}

}  // namespace

std::vector<PlacedSolid> read_solids(std::span<const Assembly* const> operands, int threads) {
  Prototypes prototypes;
  std::vector<PlacedSolid> solids = list_solids(operands, prototypes);
  const std::vector<std::shared_ptr<const Model>> models = read_models(prototypes, solids, threads);
  for (PlacedSolid& solid : solids) {
    const Model& model = *(solid.instance.part = models[solid.model_number]);
    solid.is_open = !model.has_solids() || is_open(model, 0);
    solid.bounds =
        is_bounded(model.bounds())
            ? read_placement(solid.instance.location.Transformation()).point(model.bounds())
            : solver::kWholeSpace;
  }
  for (std::size_t operand = 0; operand < operands.size(); ++operand) {
    const std::array names{"the first operand", "the second operand"};
    require_a_solid(*operands[operand],
                    std::ranges::equal_range(solids, operand, {}, &PlacedSolid::operand),
                    operands.size() == 1 ? "the assembly" : names.at(operand));
  }
  return solids;
}

}  // namespace rootbox::adapters
