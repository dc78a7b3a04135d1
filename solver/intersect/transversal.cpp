#include "intersect/transversal.hpp"

#include <algorithm>

#include "search/branch_and_prune.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "intersect/transversal.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "intersect/planar_curves_map-inl.hpp"
#include "intersect/segment_patch_map-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {
namespace {

template <class Map>
HWY_FLATTEN HWY_NOINLINE bool run(const Patch& a, const Patch& b, double tolerance, Budget& budget,
                                  std::vector<PatchHit>& found, std::vector<Square>& cells) {
  Map map(a, b, tolerance);
  TransversalProblem<Map> problem(map, found);
  cells.clear();
  cells.push_back({Interval(0, 1), Interval(0, 1)});
  search(problem, cells, budget);
  return cells.empty();
}

bool is_in_plane(const Patch& curve) {
  return curve.origin().z == 0 &&
         std::ranges::all_of(curve.poles(), [](const Pole& pole) { return pole.lanes[2] == 0; });
}

bool run_transversal(const Patch& a, const Patch& b, double tolerance, Budget& budget,
                     std::vector<PatchHit>& found, std::vector<Square>& cells) {
  if (a.is_rational() || b.degrees()[0] == 0) return false;
  const bool is_planar = b.degrees()[1] == 0 && is_in_plane(a) && is_in_plane(b);
  if (!is_planar)
    return a.degrees()[0] == 1 && run<SegmentPatchMap>(a, b, tolerance, budget, found, cells);
  if (b.is_rational()) return false;
  const std::size_t degree = std::max(a.degrees()[0], b.degrees()[0]);
  // Each degree is compiled on its own: one for cubics, and one to which other usual curves are
  // raised.
  constexpr std::size_t kCubic = 3;
  constexpr std::size_t kHighest = 7;
  if (degree <= kCubic) return run<PlanarCurvesMap<kCubic>>(a, b, tolerance, budget, found, cells);
  return degree <= kHighest &&
         run<PlanarCurvesMap<kHighest>>(a, b, tolerance, budget, found, cells);
}

}  // namespace
}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rootbox::solver {

HWY_EXPORT(run_transversal);

bool find_transversal_hits(const Patch& a, const Patch& b, double tolerance, Budget& budget,
                           std::vector<PatchHit>& found, std::vector<Square>& cells) {
  constexpr std::size_t kUsualDepth = 16;  // Spares the stack of cells its first reallocations.
  cells.reserve(kUsualDepth);
  return HWY_DYNAMIC_DISPATCH(run_transversal)(a, b, tolerance, budget, found, cells);
}

}  // namespace rootbox::solver
#endif
