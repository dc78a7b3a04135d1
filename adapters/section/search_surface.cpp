#include "section/search_surface.hpp"

#include <algorithm>

namespace rootbox::adapters {
namespace {

using solver::kFullTurn;
using solver::kInfinity;

// What a surface is like along one parameter.
struct Direction {
  double period = kInfinity;
  bool may_have_creases = false;
};

Direction direction_of(const Basis& basis) {
  return {basis.periodic ? basis.domain().width() : kInfinity, !basis.is_smooth()};
}

Direction direction_of(const Curve& curve) {
  if (const Spline* spline = curve.spline()) return direction_of(spline->net->bases[0]);
  if (const Offset* offset = curve.offset()) return direction_of(*offset->base->curve());
  return {curve.conic() != nullptr && !curve.is_open() ? kFullTurn : kInfinity};
}

std::array<Direction, 2> directions_of(const ParametricGeometry& surface) {
  const ParametricGeometry::Shape& shape = surface.shape();
  if (const auto* swept = std::get_if<Extrusion>(&shape)) return {direction_of(swept->profile), {}};
  if (const auto* turned = std::get_if<Revolution>(&shape))
    return {{{kFullTurn}, direction_of(turned->profile)}};
  if (const auto* offset = std::get_if<Offset>(&shape)) return directions_of(*offset->base);
  const auto* spline = std::get_if<Spline>(&shape);
  if (spline == nullptr) return {};
  return {direction_of(spline->net->bases[0]), direction_of(spline->net->bases[1])};
}

}  // namespace

// The margin of a closed face's ranges would cover a strip along the seam twice.
SearchSurface::SearchSurface(SectionFace& face) {
  const std::array<Direction, 2> directions = directions_of(face.element().geometry);
  Ranges ranges = face.element().geometry.ranges();
  Ranges ends = ranges;
  bool keeps_trimming = true;
  for (std::size_t j = 0; j < 2; ++j) {
    const double period = directions[j].period;
    if (!ranges[j].is_bounded() || ranges[j].width() < period) continue;
    // If the face itself is wider than a period, a point that is trimmed away may be on the next
    // turn.
    keeps_trimming = keeps_trimming && ranges[j].width() < (1 + 4 * kRangeMargin) * period;
    ranges[j].high = ranges[j].low + period;
    ends[j].high = kInfinity;
  }
  for (const Piece* piece : face.pieces()) {
    const Ranges covered{piece->spans[0].covered(), piece->spans[1].covered()};
    if (covered[0].low >= ranges[0].high || covered[1].low >= ranges[1].high) continue;
    if (covered[0].high > ranges[0].high || covered[1].high > ranges[1].high)
      piece = &cut_pieces_.emplace_back(piece->part(
          {piece->spans[0].window_of(ranges[0]), piece->spans[1].window_of(ranges[1])}));
    surface_.patches.push_back(
        {keeps_trimming ? trimmed_.emplace_back(face.model(), face.index(), *piece).trimmed_patch()
                        : solver::TrimmedPatch{&piece->patch},
         {covered[0].high >= ends[0].high, covered[1].high >= ends[1].high}});
  }
  surface_.primitive =
      face.exact_primitive() != nullptr ? face.model().primitive(face.index()) : face.primitive();
  surface_.has_creases = surface_.primitive == nullptr &&
                         std::ranges::any_of(directions, &Direction::may_have_creases);
}

}  // namespace rootbox::adapters
