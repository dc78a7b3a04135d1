#include "section/face_branches.hpp"

#include <algorithm>

#include "geometry/endless/window.hpp"
#include "section/search_surface.hpp"

namespace rootbox::adapters {
namespace {

void add_singular_points(std::span<const solver::SingularPoint> points, double tolerance,
                         FaceBranches& result) {
  // A pole is found to a few tolerances, and must become one with its vertex.
  constexpr double kLoosest = 8;
  for (const solver::SingularPoint& point : points)
    result.singular_points.push_back(
        {point.centre, std::clamp(point.uncertainty, tolerance, kLoosest * tolerance), point.radius,
         point.uncertainty});
}

Box3 cores_of(const std::array<SectionFace, 2>& faces) {
  return hull(faces[0].element().geometry.core(), faces[1].element().geometry.core());
}

std::optional<FaceBranches> in_closed_form(const std::array<SectionFace, 2>& faces, const Box3& box,
                                           double tolerance) {
  // Recognising a spline is wasted if the other face is no primitive.
  const std::size_t first = faces[0].exact_primitive() == nullptr ? 0 : 1;
  if (faces[first].primitive() == nullptr || faces[1 - first].primitive() == nullptr)
    return std::nullopt;
  const bool is_endless = !is_bounded(box);
  const Box3 near = is_endless ? widened(cores_of(faces), 1) : box;
  solver::Region region{middle(near), length(radius(near))};
  // Endless surfaces are parallel if their directions are equal up to rounding.
  if (is_endless) region.lever = std::max(region.lever, tolerance / (64 * solver::kRoundoff));
  const auto found =
      primitive_section(*faces[0].primitive(), *faces[1].primitive(), region, tolerance);
  if (!found) return std::nullopt;
  FaceBranches result;
  if (found->coincide)
    result.shared_points.push_back(faces[0].element().geometry.anchor().patch.origin());
  result.coincides_wholly = found->coincide;
  for (const solver::SectionConic& conic : found->conics)
    result.branches.push_back(std::make_shared<const Branch>(conic, region, is_endless));
  add_singular_points(found->points, tolerance, result);
  return result;
}

// Two endless surfaces are searched where algebra confines their section. If it cannot, they are
// searched near their origins, and the rest stays pending.
void confine(std::array<SectionFace, 2>& faces, double tolerance, FaceBranches& result) {
  const Window window =
      window_of_near_pairs(faces[0].element().geometry, faces[1].element().geometry, 2 * tolerance);
  Box3 box = window.box;
  if (box.x.is_empty()) box = cores_of(faces);
  if (!is_bounded(box) || (window.is_parallel && !window.box.x.is_empty())) {
    constexpr double kSizes = 16;
    box = widened(cores_of(faces), kSizes * (1 + length(widths(cores_of(faces)))));
    result.pending.push_back(solver::kWholeSpace);
  }
  for (SectionFace& face : faces) face.set_region(widened(box, tolerance));
}

}  // namespace

FaceBranches find_branches(std::array<SectionFace, 2>& faces, const Box3& region,
                           solver::SectionTolerances tolerances, solver::Budget& budget) {
  const double tolerance = tolerances.contact;
  if (std::optional<FaceBranches> known = in_closed_form(faces, region, tolerance))
    return std::move(*known);
  FaceBranches result;
  if (!is_bounded(region)) confine(faces, tolerance, result);
  const SearchSurface a(faces[0]);
  const SearchSurface b(faces[1]);
  const solver::SurfaceSection found =
      solver::section_of({&a.surface(), &b.surface()}, tolerances, budget);
  for (const solver::FittedBranch& fitted : found.branches) {
    // Along a crease, the surfaces may only touch although each patch is transversal.
    const bool is_on_crease =
        fitted.follows_side && (a.surface().has_creases || b.surface().has_creases);
    auto branch = std::make_shared<const Branch>(fitted, !fitted.is_tangent && !is_on_crease);
    if (branch->range().width() > 0) {
      result.branches.push_back(std::move(branch));
    } else {
      result.pending.push_back(widened(box_of(fitted.spans[0][0]), tolerance));
    }
  }
  add_singular_points(found.singular_points, tolerance, result);
  for (const Vec3& point : found.contacts) {
    const double spread = kUnknownSpread * tolerance;
    if (std::ranges::none_of(result.branches, [&](const auto& branch) {
          return branch->nearest(point, spread).has_value();
        }))
      result.singular_points.push_back({point, tolerance, spread});
  }
  result.shared_points = found.shared_points;
  std::ranges::copy(found.pending, std::back_inserter(result.pending));
  return result;
}

}  // namespace rootbox::adapters
