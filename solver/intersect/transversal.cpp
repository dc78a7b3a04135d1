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
                                  std::vector<Meeting>& found, std::vector<Square>& cells) {
  Map map(a, b, tolerance);
  PlainProblem<Map> problem(map, found);
  cells.clear();
  cells.push_back({Interval(0, 1), Interval(0, 1)});
  search(problem, cells, budget);
  return cells.empty();
}

bool is_in_plane(const Patch& curve) {
  return curve.origin().z == 0 &&
         std::ranges::all_of(curve.poles(), [](const Pole& pole) { return pole.lanes[2] == 0; });
}

bool run_plain(const Patch& a, const Patch& b, double tolerance, Budget& budget,
               std::vector<Meeting>& found, std::vector<Square>& cells) {
  if (a.is_rational() || b.degrees()[0] == 0) return false;
  const bool is_planar = b.degrees()[1] == 0 && is_in_plane(a) && is_in_plane(b);
  if (!is_planar) return a.degrees()[0] == 1 && run<Shot>(a, b, tolerance, budget, found, cells);
  if (b.is_rational()) return false;
  const std::size_t degree = std::max(a.degrees()[0], b.degrees()[0]);
  if (degree <= 3) return run<PlanarPair<3>>(a, b, tolerance, budget, found, cells);
  return degree <= 7 && run<PlanarPair<7>>(a, b, tolerance, budget, found, cells);
}

}  // namespace
}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rootbox::solver {

HWY_EXPORT(run_plain);

bool find_plain_meetings(const Patch& a, const Patch& b, double tolerance, Budget& budget,
                         std::vector<Meeting>& found, std::vector<Square>& cells) {
  constexpr std::size_t kUsualDepth = 16;
  cells.reserve(kUsualDepth);
  return HWY_DYNAMIC_DISPATCH(run_plain)(a, b, tolerance, budget, found, cells);
}

}  // namespace rootbox::solver
#endif
