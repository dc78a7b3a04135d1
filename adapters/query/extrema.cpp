#include "query/extrema.hpp"

#include <algorithm>
#include <string>

#include "constraint/stated_queries.hpp"
#include "distance/stationary/primitive_extrema.hpp"
#include "distance/stationary_operands.hpp"
#include "intersection/curve_result.hpp"
#include "interval/floating_point_scope.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

using solver::Objective;
using solver::OrientedPatch;
using solver::StationaryPoint;

ExtremumKind kind_of(solver::Curvature curvature) {
  if (curvature == solver::Curvature::minimum) return ExtremumKind::minimum;
  if (curvature == solver::Curvature::maximum) return ExtremumKind::maximum;
  return curvature == solver::Curvature::saddle ? ExtremumKind::saddle : ExtremumKind::degenerate;
}

// Empty unless both operands are bare primitives whose extrema have a closed form.
std::optional<std::vector<Extremum>> in_closed_form(const Model& a, const Model& b,
                                                    double tolerance) {
  const auto primitive_of = [](const Model& model) {
    return model.element_count() == 1 && !model.element(0).trim ? model.primitive(0) : nullptr;
  };
  if (primitive_of(a) == nullptr || primitive_of(b) == nullptr) return std::nullopt;
  const auto pairs = primitive_extrema(*primitive_of(a), *primitive_of(b), tolerance);
  if (!pairs) return std::nullopt;
  std::vector<Extremum> result;
  result.reserve(pairs->size());
  for (const solver::PrimitiveExtremum& pair : *pairs) {
    result.push_back({kind_of(pair.curvature), pair.distance,
                      a.location({0, pair.at[0], pair.points[0]}),
                      b.location({0, pair.at[1], pair.points[1]}), pair.is_family});
  }
  return result;
}

// The normal of the plane that these points lie in.
Vec3 plane_through(std::span<const Vec3> points, double tolerance) {
  const auto farthest_by = [&](auto measure) {
    return std::ranges::max(points, {}, measure) - points[0];
  };
  const Vec3 along = farthest_by([&](const Vec3& p) { return length(p - points[0]); });
  Vec3 normal =
      cross(along, farthest_by([&](const Vec3& p) { return length(cross(along, p - points[0])); }));
  if (length(normal) <= tolerance * length(along))
    normal = along.z == 0 ? Vec3{0, 0, 1} : perpendicular(along);
  normal = normal / length(normal);
  const auto height = [&](const Vec3& p) { return std::abs(dot(normal, p - points[0])); };
  // The heights' rounding error, relative to the extent of the points.
  constexpr double kRelativeError = 1e-13;
  if (height(points[0] + farthest_by(height)) > tolerance + kRelativeError * length(along)) {
    throw Error("mirrors that are curves must lie in one plane");
  }
  return normal;
}

// Checks the mirrors. If they are curves, tells each the plane that all lie in.
void prepare_mirrors(std::span<std::vector<OrientedPatch>> mirrors, double tolerance) {
  std::vector<Vec3> points;
  bool has_surfaces = false;
  for (const std::vector<OrientedPatch>& mirror : mirrors) {
    for (const OrientedPatch& oriented : mirror) {
      const Patch& patch = *oriented.trimmed.patch;
      if (patch.degrees()[0] == 0) throw Error("a point is no mirror");
      has_surfaces = has_surfaces || patch.degrees()[1] > 0;
      if (patch.degrees()[1] > 0) continue;
      for (const solver::Pole& pole : patch.poles())
        points.push_back(patch.origin() + pole.point());
    }
  }
  if (points.empty()) return;
  if (has_surfaces) throw Error("the mirrors must be all curves or all surfaces");
  const Vec3 plane = plane_through(points, tolerance);
  for (std::vector<OrientedPatch>& mirror : mirrors) {
    for (OrientedPatch& oriented : mirror) oriented.plane = plane;
  }
}

// A single line or plane, or a part of one.
bool is_flat(const Model* mirror) {
  const ParametricGeometry& geometry = mirror->element(0).geometry;
  const auto* sweep = std::get_if<Extrusion>(&geometry.shape());
  const Curve* curve = sweep != nullptr ? &sweep->profile : geometry.curve();
  return mirror->element_count() == 1 && curve != nullptr && curve->conic() != nullptr &&
         curve->conic()->kind == Conic::Kind::line;
}

// Whether the segment meets the mirror anywhere but at its ends. Empty if that is undecided.
std::optional<bool> is_blocked(const Vec3& from, const Vec3& to, const Model& mirror,
                               double tolerance, solver::Budget& budget) {
  const Model leg(
      ParametricGeometry(Curve(Conic{Conic::Kind::line, box_of(from), box_of(to - from), {}}),
                         {Interval(0, 1)}),
      mirror.space());
  const CurveQuery query{leg, 0, mirror, tolerance};
  const CurveResult outcome = curve_result(query, find_hits(query, budget), budget);
  const auto is_between = [](const PlacedHit& hit) {
    return hit.vicinity.low > 0 && hit.vicinity.high < 1;
  };
  if (!outcome.overlaps.empty() || std::ranges::any_of(outcome.hits, is_between)) return true;
  return outcome.undecided.empty() ? std::optional(false) : std::nullopt;
}

// Leaves of the operands only the regions in which the method finds solutions.
void narrow(StationaryOperands& operands, Method method, solver::Budget& budget) {
  operands.keep_only(regions_of_stationary_points(operands.models(), method, budget));
}

}  // namespace

Extrema extrema(const Model& a, const Model& b, const Options& options,
                std::optional<Method> method) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  solver::Budget budget(options);
  const double tolerance = options.tolerance.value_or(kDefaultTolerance);
  require_one_space(a, b);
  if (auto known = method ? std::nullopt : in_closed_form(a, b, tolerance); known && budget.spend())
    return {true, std::move(*known), budget.stats()};
  StationaryOperands operands(std::array{&a, &b});
  if (method) narrow(operands, *method, budget);

  const solver::StationaryPoints found =
      find_stationary_points(Objective::extrema, operands.patches(), tolerance, budget);
  Extrema result{found.is_complete && operands.is_whole() && !(method && budget.is_stopped()),
                 {},
                 budget.stats()};
  for (const StationaryPoint& stationary : found.all) {
    result.extrema.push_back({kind_of(stationary.curvature), stationary.length,
                              operands.location(0, stationary.nodes[0]),
                              operands.location(1, stationary.nodes[1]), stationary.is_family()});
  }
  return result;
}

RayTraps ray_traps(std::span<const Model* const> mirrors, const Options& options,
                   std::optional<Method> method) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  if (mirrors.size() < 2 || mirrors.size() > solver::kMostNodes) {
    throw Error("a ray trap needs from 2 to " + std::to_string(solver::kMostNodes) + " mirrors");
  }
  const double tolerance = options.tolerance.value_or(kDefaultTolerance);
  solver::Budget budget(options);
  StationaryOperands operands(mirrors);
  prepare_mirrors(operands.patches(), tolerance);
  if (method) narrow(operands, *method, budget);

  const solver::StationaryPoints found =
      find_stationary_points(Objective::traps, operands.patches(), tolerance, budget);
  // Between flat mirrors the length is convex, so one trap or family is the only one.
  const bool is_only_one = !found.all.empty() && std::ranges::all_of(mirrors, is_flat);
  RayTraps result{
      found.is_complete && (operands.is_whole() || is_only_one) && !(method && budget.is_stopped()),
      {},
      {}};
  // Even after the search was stopped, the traps that it found are tested for blocked legs.
  const Options unlimited;
  solver::Budget rest(unlimited);
  for (const StationaryPoint& stationary : found.all) {
    Trap& trap =
        result.traps.emplace_back(Trap{{}, stationary.length, false, stationary.is_family()});
    for (std::size_t i = 0; i < mirrors.size(); ++i) {
      trap.bounces.push_back(operands.location(i, stationary.nodes[i]));
      for (const Model* mirror : operands.distinct()) {
        if (trap.blocked) break;
        const auto blocked =
            is_blocked(stationary.nodes[i].point, stationary.nodes[(i + 1) % mirrors.size()].point,
                       *mirror, tolerance, rest);
        trap.blocked = blocked.value_or(false);
        result.complete = result.complete && blocked.has_value();
      }
    }
  }
  result.stats = budget.stats();
  return result;
}

}  // namespace rootbox::adapters
