// Compiles the projection once for each instruction set, and picks one at run time.
#include "distance/closest/projection.hpp"

#include "bezier/square_product.hpp"
#include "search/branch_and_prune.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distance/closest/projection.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "distance/closest/projection_problem-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {
namespace {

HWY_FLATTEN void run_projection(const Patch& point, const TrimmedPatch& trimmed,
                                const SquaredDistanceForm& form, Incumbent& incumbent,
                                Budget& budget, ProjectionWork& projection) {
  ProjectionProblem problem(point, trimmed, form, incumbent, projection);
  // The search is depth first, so few cells wait at any time.
  constexpr std::size_t kUsualCells = 16;
  projection.cells.reserve(kUsualCells);
  projection.cells.push_back({whole_square(*trimmed.patch)});
  search(problem, projection.cells, budget);
}

}  // namespace
}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rootbox::solver {

HWY_EXPORT(run_projection);

void project(const Patch& point, const TrimmedPatch& trimmed, const SquaredDistanceForm& form,
             Incumbent& incumbent, Budget& budget, ProjectionWork& projection) {
  projection.cells.clear();
  // The slab round the patch may put all of it out of reach. The error is the point's own, and the
  // rounding of the height.
  const Vec3 target = point.origin() - trimmed.patch->origin();
  const double height = dot(form.normal, target);
  const double error = point.size() + 16 * kRoundoff * (length(target) + trimmed.patch->size());
  if (std::max(height - form.heights.high, form.heights.low - height) - error > incumbent.reach())
    return;
  HWY_DYNAMIC_DISPATCH(run_projection)(point, trimmed, form, incumbent, budget, projection);
}

}  // namespace rootbox::solver
#endif
