#include "clash/witness.hpp"

#include <BRep_Tool.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <vector>

#include "distance/closest_pairs.hpp"
#include "query/closest.hpp"
#include "solid/inside.hpp"

namespace rootbox::adapters {
namespace {

// The lesser depth is the minimum of smooth functions, one for each nearby face. The ascent keeps
// the tangent planes that it has met, and moves so that all the low ones rise: a bundle method.
class Ascent {
 public:
  Ascent(const SolidPair& solids, double tolerance, solver::Budget& budget)
      : solids_(solids), tolerance_(tolerance), budget_(budget) {}

  // The best point, if it is deeper than the tolerances there.
  std::optional<Vec3> run(const Vec3& start) {
    constexpr int kMostSteps = 40;
    constexpr double kGrowth = 6;
    if (!try_point(start)) return std::nullopt;
    double step = std::max(tolerance_, std::abs(planes_[0].value - planes_[1].value) / 2);
    // The depth is good enough once steps of this share of it fail.
    constexpr double kLeastShare = 0.02;
    bool grows = true;
    for (int count = 0; count < kMostSteps && step > kLeastShare * std::max(depth_, tolerance_);
         ++count) {
      const std::optional<Vec3> way = direction(step);
      const bool has_risen = way && try_point(point_ + step * *way);
      step = has_risen ? (grows ? kGrowth : 1) * step : step / 2;
      grows = has_risen;
    }
    return is_deep_ ? std::optional(point_) : std::nullopt;
  }

 private:
  struct Plane {
    Vec3 point;
    double value;
    Vec3 gradient;
  };

  // Moves to the point if it is deeper.
  bool try_point(const Vec3& point) {
    constexpr std::size_t kMostPlanes = 12;
    if (planes_.size() >= kMostPlanes) planes_.erase(planes_.begin(), planes_.begin() + 2);
    double least = solver::kInfinity;
    bool is_deep = true;
    for (const Model* solid : solids_) {
      const std::optional<Depth> depth = depth_in(*solid, point, tolerance_, budget_);
      if (!depth) return false;
      planes_.push_back({point, depth->value, depth->gradient});
      least = std::min(least, depth->value);
      is_deep = is_deep && depth->value > depth->tolerance;
    }
    if (!(least > depth_)) return false;
    point_ = point;
    depth_ = least;
    is_deep_ = is_deep;
    return true;
  }

  // Along the shortest vector in the convex hull of the gradients that matter within a step, by
  // Gilbert's algorithm. Empty if they surround the origin.
  [[nodiscard]] std::optional<Vec3> direction(double step) const {
    std::vector<Vec3> gradients;
    for (const Plane& plane : planes_) {
      // On a curved face, a plane from far away says nothing.
      if (length(plane.point - point_) <= 4 * step &&
          plane.value + dot(plane.gradient, point_ - plane.point) <= depth_ + step)
        gradients.push_back(plane.gradient);
    }
    if (gradients.empty()) return std::nullopt;
    constexpr int kRounds = 24;
    Vec3 shortest = gradients.back();
    for (int round = 0; round < kRounds; ++round) {
      const Vec3 away =
          std::ranges::min(gradients, {}, [&](const Vec3& g) { return dot(g, shortest); }) -
          shortest;
      if (!(dot(away, shortest) < 0)) break;
      shortest = shortest + std::min(1.0, -dot(away, shortest) / dot(away, away)) * away;
    }
    // A wedge this thin still widens within the size of a part.
    constexpr double kLeastSlope = 1e-7;
    return length(shortest) > kLeastSlope ? std::optional(shortest / length(shortest))
                                          : std::nullopt;
  }

  const SolidPair& solids_;
  double tolerance_;
  solver::Budget& budget_;
  std::vector<Plane> planes_;
  Vec3 point_;
  double depth_ = -solver::kInfinity;
  bool is_deep_ = false;
};

}  // namespace

std::optional<Depth> depth_in(const Model& solid, const Vec3& point, double tolerance,
                              solver::Budget& budget) {
  // The side must be known for a point that is only a few tolerances deep.
  const Projection found = projection_of({point.x, point.y, point.z}, solid,
                                         std::min(tolerance, kDefaultTolerance), budget);
  if (!found.complete) return std::nullopt;
  const TopoDS_Shape& support = found.foot.support;
  const double own =
      support.ShapeType() == TopAbs_FACE   ? BRep_Tool::Tolerance(TopoDS::Face(support))
      : support.ShapeType() == TopAbs_EDGE ? BRep_Tool::Tolerance(TopoDS::Edge(support))
                                           : BRep_Tool::Tolerance(TopoDS::Vertex(support));
  return Depth{-found.distance,
               {-found.normal.X(), -found.normal.Y(), -found.normal.Z()},
               std::max(tolerance, own)};
}

// The ascent only advises. A ray proves the side, and the lower bound of `closest` the depth.
std::optional<Witness> find_witness(const SolidPair& solids, const Vec3& start, double tolerance,
                                    solver::Budget& budget) {
  const std::optional<Vec3> point = Ascent(solids, tolerance, budget).run(start);
  if (!point) return std::nullopt;
  Witness witness{*point, solver::kInfinity};
  const double fine = std::min(tolerance, kDefaultTolerance);
  for (const Model* solid : solids) {
    witness.depth = std::min(
        witness.depth,
        closest_pairs(Patch::constant(box_of(*point)), *solid, {fine}, budget).lower_bound);
    if (!(witness.depth > tolerance) ||
        !is_inside(*solid, 0, *point, fine / 2, budget).value_or(false))
      return std::nullopt;
  }
  return witness;
}

}  // namespace rootbox::adapters
