#include "solid/inside.hpp"

#include <algorithm>
#include <locale>
#include <numbers>
#include <sstream>

#include "intersect/overlap.hpp"
#include "intersection/curve_result.hpp"

namespace rootbox::adapters {
namespace {

// Next to an edge, faces overlap or leave cracks. So a crossing counts there only once this many
// rays have failed to keep clear of all edges.
constexpr int kStrictRays = 16;
// After this many rays without a clear count, the point stays undecided.
constexpr int kMostRays = 48;

// Arbitrary starts of the sequences below, which keep the first ray off the axes and diagonals.
constexpr double kFirstShare = 0.155;
constexpr double kFirstAngle = 0.7;

// The k-th of a sequence that fills [0, 1] evenly, for an irrational step.
double spread_out(int k, double step) { return std::fmod(kFirstShare + k * step, 1); }

// These directions spread evenly, and follow no axis or diagonal.
Vec3 direction_of_ray(int k) {
  const double z = 2 * spread_out(k, std::numbers::sqrt2 / 2) - 1;
  const double angle = kFirstAngle + 2 * std::numbers::pi * std::numbers::phi * k;
  return {std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z};
}

// The hits of the k-th ray from a point on one solid, if all are proved crossings.
std::optional<std::vector<PlacedHit>> crossings_of(const Model& model, std::size_t solid,
                                                   const Vec3& point, int k, Interval range,
                                                   double tolerance, solver::Budget& budget) {
  const Model ray(
      ParametricGeometry(
          Curve(Conic{Conic::Kind::line, box_of(point), box_of(direction_of_ray(k)), {}}), {range}),
      Space::space);
  const CurveQuery query{ray, 0, model, tolerance};
  const auto is_of_solid = [&](std::size_t i) { return model.element(i).use_by(solid) != nullptr; };
  CurveResult answer = curve_result(query, find_hits_on(query, budget, is_of_solid), budget);
  const auto is_clean = [&](const PlacedHit& hit) {
    return hit.evidence.proves_crossing() && (hit.is_alone || k >= kStrictRays);
  };
  if (!answer.undecided.empty() || !answer.overlaps.empty() ||
      !std::ranges::all_of(answer.hits, is_clean))
    return std::nullopt;
  return std::move(answer.hits);
}

// Whether a free edge lies along other free edges. If each does, faces that were never sewn still
// close.
bool is_covered(const Model& model, const Solid& solid, std::size_t edge) {
  const CurveQuery query{model, edge, model, kDefaultTolerance};
  if (length(widths(query.curve().geometry.bounds())) <=
      solver::kShortestOverlap * query.tolerance())
    return true;
  const Options unlimited;
  solver::Budget budget(unlimited);
  const auto is_other = [&](std::size_t i) {
    return i != edge && std::ranges::binary_search(solid.free_edges, i);
  };
  const Interval range = query.curve().geometry.ranges()[0];
  const CurveResult answer = curve_result(query, find_hits_on(query, budget, is_other), budget);
  return std::ranges::any_of(answer.overlaps, [&](const PlacedOverlap& overlap) {
    return overlap.from.reach.contains(range.low) && overlap.to.reach.contains(range.high);
  });
}

std::optional<std::size_t> open_edge_of(const Model& model, const Solid& solid) {
  return solid.open_edge.get([&]() -> std::optional<std::size_t> {
    for (const std::size_t edge : solid.free_edges) {
      if (!is_covered(model, solid, edge)) return edge;
    }
    return std::nullopt;
  });
}

// Whether the shell's normals point out of the solid.
// A whole line enters a closed solid at its first crossing, its third, and so on. Lines are aimed
// at the shell's faces until one crosses it. The lines depend on no query, so the answer can be
// kept.
std::optional<bool> find_orientation(const Model& model, const SolidUse& use) {
  const std::vector<std::size_t>& faces = model.shell(use.shell).faces;
  const Options unlimited;
  solver::Budget budget(unlimited);
  for (int k = 0; k < kMostRays; ++k) {
    const Box3& box = model.bounds(faces[static_cast<std::size_t>(k) % faces.size()]);
    const auto within = [&](Interval side, double step) {
      return std::lerp(side.low, side.high, spread_out(k + 1, step));
    };
    const Vec3 aim{within(box.x, std::numbers::phi), within(box.y, std::numbers::sqrt2),
                   within(box.z, std::numbers::e)};
    const auto hits =
        crossings_of(model, use.solid, aim, k, Interval::whole(), kDefaultTolerance, budget);
    for (std::size_t i = 0; hits && hits->size() % 2 == 0 && i < hits->size(); ++i) {
      const PlacedHit& hit = (*hits)[i];
      if (model.element(hit.b.element).use_by(use.solid)->shell == use.shell)
        return (hit.evidence.sense().x > 0) == (i % 2 == 1);
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_open(const Model& model, std::size_t solid) {
  return !is_bounded(model.solids()[solid].bounds) ||
         open_edge_of(model, model.solids()[solid]).has_value();
}

std::optional<std::string> open_solid_near(const Model& model, const Box3& box) {
  for (std::size_t i = 0; i < model.solids().size(); ++i) {
    const Solid& solid = model.solids()[i];
    if (!meets(solid.bounds, box) || !is_open(model, i)) continue;
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << "solid " << i + 1;
    if (!is_bounded(solid.bounds)) return text.str() + " is endless, so it encloses nothing";
    const ParametricGeometry& edge = model.element(*open_edge_of(model, solid)).geometry;
    const Vec3 point = edge.point(edge.ranges()[0].middle());
    text << " is open at an edge through (" << point.x << ", " << point.y << ", " << point.z
         << "), so it encloses nothing; BRepBuilderAPI_Sewing closes small gaps";
    return text.str();
  }
  return std::nullopt;
}

std::optional<bool> points_out(const Model& model, const SolidUse& use) {
  return model.shell(use.shell).points_out.get(
      [&] { return is_open(model, use.solid) ? true : find_orientation(model, use); });
}

std::optional<bool> is_inside(const Model& model, std::size_t solid, const Vec3& point,
                              double tolerance, solver::Budget& budget) {
  if (!meets(model.solids()[solid].bounds, box_of(point))) return false;
  if (is_open(model, solid)) return std::nullopt;
  for (int k = 0; k < kMostRays && !budget.is_stopped(); ++k) {
    const auto hits =
        crossings_of(model, solid, point, k, {0, solver::kInfinity}, tolerance, budget);
    if (hits) return hits->size() % 2 == 1;
  }
  return std::nullopt;
}

State state_of(const Model& model, const Vec3& point, double tolerance, solver::Budget& budget) {
  const Model of_point(ParametricGeometry(box_of(point), {}), Space::space);
  const CurveQuery query{of_point, 0, model, tolerance};
  const CurveResult answer = curve_result(query, find_hits(query, budget), budget);
  const auto is_on_solid = [&](const PlacedHit& hit) {
    return !model.element(hit.b.element).solids.empty();
  };
  if (std::ranges::any_of(answer.hits, is_on_solid)) return State::on;
  if (!answer.undecided.empty()) return State::unknown;
  State state = State::outside;
  for (std::size_t solid = 0; solid < model.solids().size(); ++solid) {
    const std::optional<bool> inside = is_inside(model, solid, point, tolerance, budget);
    if (inside.value_or(false)) return State::inside;
    if (!inside) state = State::unknown;
  }
  return state;
}

}  // namespace rootbox::adapters
