#include "topology/assembly.hpp"

#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "geometry/read/read_values.hpp"
#include "rootbox/error.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::adapters {
namespace {

// Neighbours in a compound that have one location, such as the faces of a solid, make one part.
struct Run {
  TopLoc_Location location;
  std::vector<TopoDS_Shape> members;
};

void add_runs(const TopoDS_Shape& shape, ShapeIndex& seen, std::vector<Run>& runs) {
  if (shape.ShapeType() == TopAbs_COMPOUND) {
    for (TopoDS_Iterator part(shape); part.More(); part.Next()) add_runs(part.Value(), seen, runs);
    return;
  }
  if (const int count = seen.Extent(); seen.Add(shape) <= count) return;
  if (runs.empty() || runs.back().location != shape.Location())
    runs.push_back({shape.Location(), {}});
  runs.back().members.push_back(shape);
}

class Parts {
 public:
  const std::shared_ptr<const Model>& part_of(const Run& run) {
    Key key;
    for (const TopoDS_Shape& member : run.members)
      key.emplace_back(member.TShape().get(), member.Orientation());
    std::shared_ptr<const Model>& part = known_[std::move(key)];
    if (part) return part;
    const BRep_Builder builder;
    TopoDS_Compound members;
    builder.MakeCompound(members);
    for (const TopoDS_Shape& member : run.members) builder.Add(members, member.Located({}));
    return part = std::make_shared<const Model>(read_elements(members), Space::space);
  }

 private:
  using Key = std::vector<std::pair<const TopoDS_TShape*, TopAbs_Orientation>>;
  std::map<Key, std::shared_ptr<const Model>> known_;
};

// Calls `visit(support)` for each element with no border: mostly the vertices. Two parts that share
// any element share one of these.
template <class Visit>
void for_each_least_element(const Model& part, Visit visit) {
  for (std::size_t i = 0; i < part.element_count(); ++i) {
    if (part.element(i).border.empty()) visit(part.element(i).support);
  }
}

// Copies of one part can share an element only if the part has it at two locations, as a prism has
// its ends. So only parts in which some element recurs are compared.
bool share_an_element(std::span<const Instance> instances) {
  if (instances.size() == 1) return false;
  std::set<const Model*> parts;
  std::set<const Model*> suspects;
  std::unordered_map<const TopoDS_TShape*, const Model*> owners;
  for (const Instance& instance : instances) {
    const Model* part = instance.part.get();
    if (!parts.insert(part).second) continue;
    for_each_least_element(*part, [&](const TopoDS_Shape& support) {
      const auto [owner, is_new] = owners.emplace(support.TShape().get(), part);
      if (!is_new) suspects.insert({owner->second, part});
    });
  }
  ShapeIndex placed;
  int count = 0;
  for (const Instance& instance : instances) {
    if (!suspects.contains(instance.part.get())) continue;
    for_each_least_element(*instance.part, [&](const TopoDS_Shape& support) {
      placed.Add(support.Moved(instance.location));
      ++count;
    });
  }
  return placed.Extent() < count;
}

// Empty if the shape is no assembly.
std::vector<Instance> instances_of(const TopoDS_Shape& shape) {
  // Hits are listed along the wires of a shape without faces, which needs all its edges at once.
  if (!TopExp_Explorer(shape, TopAbs_FACE).More()) return {};
  ShapeIndex seen;
  std::vector<Run> runs;
  add_runs(shape, seen, runs);
  if ((runs.size() == 1 && runs[0].location.IsIdentity()) ||
      !std::ranges::all_of(runs, is_rigid, &Run::location))
    return {};
  Parts parts;
  std::vector<Instance> instances;
  instances.reserve(runs.size());
  for (const Run& run : runs) {
    instances.push_back({parts.part_of(run), run.location});
    if (instances.back().part->is_empty() || !is_bounded(instances.back().part->bounds()))
      return {};
  }
  if (share_an_element(instances)) return {};
  return instances;
}

}  // namespace

// OCCT refuses to move a shape by a location that mirrors or scales at all.
bool is_rigid(const TopLoc_Location& location) {
  const gp_Trsf& transformation = location.Transformation();
  constexpr double kLargestScaling = 1e-15;
  return std::abs(transformation.ScaleFactor() - 1) <= kLargestScaling &&
         transformation.VectorialPart().Determinant() > 0 &&
         read_placement(transformation).isometry().has_value();
}

std::shared_ptr<const Model> read_model(const TopoDS_Shape& shape) {
  std::vector<Instance> instances;
  try {
    instances = instances_of(shape);
  } catch (const Error&) {
    // Reading the whole shape meets the same fault, and numbers the sub-shape as the user does.
    instances.clear();
  }
  if (instances.empty()) return std::make_shared<const Model>(read_elements(shape), Space::space);
  return std::make_shared<const Model>(instances);
}

}  // namespace rootbox::adapters
