#include "distance/endless_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "distance/bounded_search.hpp"
#include "geometry/endless/window.hpp"
#include "geometry/read/read_values.hpp"

namespace rootbox::adapters {
namespace {

// No piece can be larger and still count as bounded.
constexpr double kLastHorizon = 1e8;

// The most that a margin grows in one step. A larger window takes fewer steps, but has larger
// rounding errors.
constexpr double kMarginGrowth = 64;

// Holds each pair of points that are within `reach` of each other, and of which at least one is on
// an endless element.
Box3 window_of_pairs(const Model& a, const Model& b, double reach) {
  Box3 window = solver::kEmptyBox;
  for (const Model* model : {&a, &b}) {
    for (std::size_t i = 0; i < model->element_count(); ++i) {
      if (!model->is_endless(i)) window = hull(window, widened(model->bounds(i), reach));
    }
  }
  for (std::size_t i = 0; i < a.element_count(); ++i) {
    for (std::size_t j = 0; j < b.element_count() && a.is_endless(i); ++j) {
      if (b.is_endless(j))
        window = hull(
            window, window_of_near_pairs(a.element(i).geometry, b.element(j).geometry, reach).box);
    }
  }
  return window;
}

}  // namespace

// All of `a` that is within a margin of `b` lies in b's box plus that margin.
ClosestPairs from_endless(const Model& a, const Model& b, const DistanceQuery& query,
                          solver::Budget& budget) {
  for (double margin = length(widths(b.bounds())) + query.tolerance;;) {
    ClosestPairs result = between_bounded(*a.cut_to(Model::padded_box(widened(b.bounds(), margin))),
                                          b, query, budget);
    const double needed = query.limit.value_or(result.distance()) + 2 * query.tolerance;
    if (needed <= margin || result.distance() < query.limit.value_or(0)) return result;
    if (!result.is_complete || margin >= kLastHorizon) {
      result.is_complete = false;
      result.lower_bound = std::min(result.lower_bound, margin);
      return result;
    }
    margin = std::min({needed, kMarginGrowth * margin, kLastHorizon});
  }
}

// A first search round the operands' origins gives a distance. Algebra then bounds where the
// operands come that close, and a second search covers that window.
ClosestPairs between_endless(const Model& a, const Model& b, const DistanceQuery& query,
                             solver::Budget& budget) {
  // In sizes of the scene: the first window, and the one that stands in where there is no bound.
  constexpr double kFirstMargin = 4;
  constexpr double kHorizon = 4096;
  const Box3 core = hull(a.core(), b.core());
  const auto round_core = [&](double margin) {
    return widened(core, margin * (1 + length(widths(core))));
  };
  const auto search = [&](const Box3& window) {
    return between_bounded(*a.cut_to(window), *b.cut_to(window), query, budget);
  };
  const auto reach_of = [&](const ClosestPairs& found) {
    return query.limit.value_or(found.distance()) + 2 * query.tolerance;
  };
  const Box3 first = round_core(kFirstMargin);
  ClosestPairs result = search(first);
  if (result.distance() < query.limit.value_or(0)) return result;
  const double reach = reach_of(result);
  const Box3 needed = std::isinf(reach) ? solver::kWholeSpace : window_of_pairs(a, b, reach);
  if (first.x.contains(needed.x) && first.y.contains(needed.y) && first.z.contains(needed.z))
    return result;
  const bool has_window = farthest(needed) <= kLargestCoordinate;
  if (result.is_complete) {
    ClosestPairs wider = search(has_window ? Model::padded_box(needed) : round_core(kHorizon));
    if (has_window && wider.is_complete) {
      // A closer pair gives a narrower window, whose rounding errors are smaller. Another search
      // pays only if the window shrinks below this share.
      constexpr double kWorthwhileShare = 0.25;
      const Box3 narrow = window_of_pairs(a, b, reach_of(wider));
      const bool is_narrower = !narrow.x.is_empty() &&
                               length(widths(narrow)) < kWorthwhileShare * length(widths(needed));
      return is_narrower ? search(Model::padded_box(narrow)) : wider;
    }
    if (wider.distance() < result.distance() - query.tolerance) result = std::move(wider);
  }
  result.is_complete = false;
  result.lower_bound = 0;
  return result;
}

}  // namespace rootbox::adapters
