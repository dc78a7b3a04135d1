#include "geometry/offset.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "bezier/offset.hpp"
#include "geometry/parametric_geometry.hpp"

namespace rootbox::adapters {

namespace {

// Cuts the range of an endless base into parts that grow with their distance from parameter 0. One
// long piece would have an error far above the size of the base's bend near 0.
std::vector<Interval> graded_parts(Interval range, Interval whole) {
  constexpr double kGrowth = 4;  // Trades the number of parts against the error of each.
  if (whole.is_bounded()) return {range};
  std::vector<Interval> parts;
  for_each_graded_part(range, 1, kGrowth, [&](Interval part) { parts.push_back(part); });
  return parts;
}

std::vector<Piece> pieces_of(const ParametricGeometry& base, const Ranges& ranges) {
  std::vector<Piece> result;
  for (const Interval u : graded_parts(ranges[0], base.ranges()[0])) {
    for (const Interval v : graded_parts(ranges[1], base.ranges()[1])) {
      std::ranges::move(base.pieces({u, v}), std::back_inserter(result));
    }
  }
  return result;
}

}  // namespace

Box3 Offset::bounds(const Ranges& ranges) const {
  return place.point(widened(base->bounds(ranges), std::abs(distance)));
}

Ranges Offset::ranges_within(const Box3& box, const Ranges& ranges) const {
  const Ranges within = base->ranges_within(source_of(box));
  return {intersection(within[0], ranges[0]), intersection(within[1], ranges[1])};
}

std::vector<Piece> Offset::pieces(const Ranges& ranges, const Filter& filter) const {
  // A patch over a single parameter value has no derivative, and hence no normal. So a range below
  // this share of the parameter's scale is widened, offset, and then cut back.
  constexpr double kNarrowestShare = 1e-3;
  Ranges around = ranges;
  for (std::size_t j = 0; j < (axis ? 1 : 2); ++j) {
    const double margin =
        kNarrowestShare * std::min(base->ranges()[j].width(), 1 + ranges[j].magnitude());
    if (ranges[j].width() < margin)
      around[j] = intersection(widened(ranges[j], margin), hull(base->ranges()[j], ranges[j]));
  }
  const Filter may_matter = [&](const Box3& box) { return !filter || filter(place.point(box)); };
  std::vector<Piece> result;
  for (const Piece& piece : pieces_of(*base, around)) {
    for (solver::OffsetPart& part : offset_of(piece.patch, distance, axis, may_matter)) {
      const Piece whole{place.patch(std::move(part.patch)),
                        {piece.spans[0].part(part.window[0]), piece.spans[1].part(part.window[1])}};
      const Ranges window{whole.spans[0].window_of(ranges[0]), whole.spans[1].window_of(ranges[1])};
      if (!window[0].is_empty() && !window[1].is_empty()) result.push_back(whole.part(window));
    }
  }
  return result;
}

}  // namespace rootbox::adapters
