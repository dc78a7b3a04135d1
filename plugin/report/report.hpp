// Turns results into JSON documents. The command line's JSON and tables and Draw's dicts all come
// from these documents, so they share one vocabulary: the names of the C++ fields.
#pragma once

#include <TopoDS_Shape.hxx>
#include <algorithm>
#include <map>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <span>

#include "rootbox/rootbox.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::plugin {

using Document = nlohmann::ordered_json;

/// The sub-shapes of one type. Each member is filled when it is first needed.
struct Supports {
  adapters::ShapeIndex numbers;
  /// By number: the index of the first part that has it.
  std::vector<std::optional<std::size_t>> owners;
};
using Numbering = std::map<TopAbs_ShapeEnum, Supports>;

/// A geometry, with what a report needs to name places on it.
struct Operand {
  Geometry geometry;
  /// The shape in which supports are numbered, as Draw's `explode` does. Null for bare geometry.
  TopoDS_Shape whole;
  bool has_surfaces = false;
  bool is_planar = false;
  bool has_unit = false;
  /// The parts of its file that were left out.
  std::vector<std::string> skipped = {};
  /// Set for the literal `plane:`.
  std::optional<gp_Pln> plane = {};
  /// The named parts in which it lies. Empty unless its file is an assembly.
  std::vector<Part> parts = {};
  /// Kept from one report to the next, so only one thread at a time may report on an operand.
  std::shared_ptr<Numbering> numbering = std::make_shared<Numbering>();

  /// `part` is `whole` or one of its sub-shapes.
  static Operand of_shape(const TopoDS_Shape& part, const TopoDS_Shape& whole);
};

/// `read(name)` for each name. One that repeats is read once.
template <class Read>
std::vector<Operand> read_each(std::span<const std::string> names, Read read) {
  std::vector<Operand> operands;
  for (const std::string& name : names) {
    const auto first = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    operands.push_back(first < operands.size() ? Operand(operands[first]) : read(name));
  }
  return operands;
}

std::vector<Geometry> geometries_of(std::span<const Operand> operands);

/// Writes the locations on one operand, which must outlive it.
class Locator {
 public:
  /// For bare geometry.
  Locator() = default;
  explicit Locator(const Operand& operand);

  Document operator()(const Location& at) const;
  [[nodiscard]] Document name_of(const TopoDS_Shape& support) const;
  [[nodiscard]] const adapters::ShapeIndex& numbers_of(TopAbs_ShapeEnum type) const {
    return supports_of(type).numbers;
  }
  [[nodiscard]] bool has_parts() const { return !parts_.empty(); }
  /// The name of the part that has this support, or nothing.
  [[nodiscard]] std::string part_of(const TopoDS_Shape& support) const;

 private:
  [[nodiscard]] Supports& supports_of(TopAbs_ShapeEnum type) const;

  TopoDS_Shape whole_;
  std::span<const Part> parts_;
  std::shared_ptr<Numbering> numbering_ = std::make_shared<Numbering>();
};

const char* name_of(HitKind kind);
const char* name_of(Passage passage);

Document report(const Stats& stats);
Document report(const gp_Pnt& point);
Document report(const Distance& result, const Operand& a, const Operand& b);
Document report(const Clearance& result, const Operand& a, const Operand& b);
Document report(const Extrema& result, const Operand& a, const Operand& b);
Document report(const RayTraps& result, std::span<const Operand> mirrors);
Document report(const Intersection& result, const Operand& a, const Operand& b);
Document report(const Section& result, const Operand& a, const Operand& b);
/// The results of `slice`. `levels` has the place of each plane along the axis x, y or z.
Document report(std::span<const Section> slices, char axis, std::span<const double> levels,
                const Operand& sliced, double seconds);
Document report(const Classification& result);
Document report(const SketchResult& result);
/// The geometries that a system calls, by name.
using NamedOperands = std::map<std::string, Operand>;
std::map<std::string, Geometry> geometries_of(const NamedOperands& operands);
Document report(const Solution& solution, const System& system, const NamedOperands& operands = {});

/// The method of this name in the command line and in Draw. Throws an Error that lists the names.
Method method_called(std::string_view name);
/// The same for an LP engine.
LpEngine lp_engine_called(std::string_view name);

}  // namespace rootbox::plugin
