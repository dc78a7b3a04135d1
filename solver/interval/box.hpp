// Boxes and points in the space of a system's unknowns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "interval/interval.hpp"

namespace rootbox::solver {

/// One interval for each unknown. In this namespace the name hides the public rootbox::Box.
using Box = std::vector<Interval>;
using Point = std::vector<double>;

inline bool meets(const Box& a, const Box& b) { return std::ranges::equal(a, b, &Interval::meets); }
inline bool contains(const Box& outer, const Box& inner) {
  return std::ranges::equal(outer, inner, [](Interval a, Interval b) { return a.contains(b); });
}
inline bool is_bounded(const Box& box) { return std::ranges::all_of(box, &Interval::is_bounded); }

inline Point middle(const Box& box) {
  Point point(box.size());
  std::ranges::transform(box, point.begin(), &Interval::middle);
  return point;
}

/// Grows `box` to the hull of both boxes.
inline void extend(Box& box, const Box& other) {
  for (std::size_t i = 0; i < box.size(); ++i) box[i] = hull(box[i], other[i]);
}

}  // namespace rootbox::solver
