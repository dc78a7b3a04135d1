#include "section/arcs.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// In precisions. Shorter arcs are the corners of cells, which their neighbours' slack bridges.
constexpr double kShortestArc = 8;

bool is_interior(Interval range) { return range.low > 0 && range.high < 1; }

PatchPair patches_of(const CellPair& cells) { return {&cells[0]->whole(), &cells[1]->whole()}; }

}  // namespace

bool ArcFinder::add_ends(const CellPair& cells, Axis axis, std::size_t end,
                         const Monotone& monotone) {
  PatchCell& own = *cells[axis.node];
  const PatchCell& other = *cells[1 - axis.node];
  const double precision = std::max(precision_, 8 * (own.error() + other.error()));
  if (!other.may_meet(own.side_points(axis.side, end), precision + own.error())) return true;
  const Patch& side = own.side(axis.side, end);
  intersector_.find(side, other.part(), precision, budget_);
  Interval along = Interval::empty();
  for (const PatchHit& hit : intersector_.hits()) {
    if (hit.is_near_miss()) continue;
    End found;
    Parameters shares{hit.at[0], hit.at[0]};
    shares[axis.side] = static_cast<double>(end);
    found.place.at[axis.node] = point_of(own.square(), shares);
    found.place.at[1 - axis.node] = point_of(other.square(), {hit.at[1], hit.at[2]});
    found.place.point = point_at(side, {hit.at[0], 0});
    // A contact with a tangent side is about as long as the root of the precision.
    const double reach = hit.is_in_overlap()
                             ? 0
                             : std::min(hit.reach[0].width() * 2 * side.size(),
                                        8 * std::sqrt(precision * own.whole().size()));
    found.slack = 4 * kShortestArc * precision * monotone.gain + (hit.is_root() ? 0 : 2 * reach);
    found.is_simple = hit.is_root() && std::ranges::all_of(hit.reach, is_interior);
    ends_.push_back(found);
    if (hit.is_in_overlap()) along = hull(along, found.place[monotone.axis]);
  }
  // A pole is a side too, but no curve runs along it.
  const bool is_long = length(widths(side.bounds())) > kShortestArc * precision;
  const bool is_own =
      end == 0 || (is_last_[axis.node][axis.side] && own.square()[axis.side].high == 1);
  if (is_long && !along.is_empty()) along_sides_[is_own ? 0 : 1].push_back(along);
  return intersector_.pending().empty();
}

// No side is met between two neighbouring ends, so the curve is in the cells all the way or not at
// all.
std::optional<bool> ArcFinder::has_arc(const CellPair& cells, const Monotone& monotone,
                                       const End& from, const End& to) const {
  const SectionPoint guess = lerp(from.place, to.place, 0.5);
  const auto is_along = [&](std::size_t end) {
    return std::ranges::any_of(
        along_sides_[end], [&](Interval range) { return range.contains(guess[monotone.axis]); });
  };
  if (is_along(1)) return false;
  if (is_along(0) || (ends_.size() == 2 && from.is_simple && to.is_simple)) return true;
  const std::optional<SectionPoint> middle = correct_along(patches_of(cells), guess, monotone.axis);
  if (!middle) return std::nullopt;
  bool is_inside = true;
  bool is_near = true;
  for (std::size_t k = 0; k < 4; ++k) {
    const Interval range = cells[k / 2]->square()[k % 2];
    const double at = middle->at[k / 2][k % 2];
    is_inside = is_inside && range.contains(at);
    is_near = is_near && std::abs(at - range.middle()) < range.width();
  }
  // Far from the cells, the equations may have another solution.
  return is_near ? std::optional(is_inside) : std::nullopt;
}

bool ArcFinder::find(const CellPair& cells, const Monotone& monotone,
                     std::vector<SectionArc>& arcs) {
  ends_.clear();
  for (std::vector<Interval>& ranges : along_sides_) ranges.clear();
  for (std::size_t k = 0; k < 8; ++k) {
    if (!add_ends(cells, {k / 4, k / 2 % 2}, k % 2, monotone)) return false;
  }
  std::ranges::sort(ends_, {}, [&](const End& end) { return end.place[monotone.axis]; });
  const std::size_t known = arcs.size();
  bool goes_on = false;
  for (std::size_t i = 1; i < ends_.size(); ++i) {
    const End& from = ends_[i - 1];
    const End& to = ends_[i];
    if (length(to.place.point - from.place.point) <= kShortestArc * precision_) continue;
    const std::optional<bool> is_arc = has_arc(cells, monotone, from, to);
    if (!is_arc) {
      arcs.resize(known);
      return false;
    }
    if (*is_arc && !goes_on)
      arcs.push_back({patches_of(cells),
                      {from.place, from.place},
                      {from.slack, 0},
                      monotone,
                      !along_sides_[0].empty()});
    goes_on = *is_arc;
    if (!goes_on) continue;
    arcs.back().ends[1] = to.place;
    arcs.back().slacks[1] = to.slack;
  }
  return true;
}

void ArcFinder::find_contacts(const CellPair& cells, std::size_t node, double tolerance,
                              std::vector<Vec3>& points) {
  PatchCell& own = *cells[node];
  const PatchCell& other = *cells[1 - node];
  for (std::size_t k = 0; k < 4; ++k) {
    if (!own.square()[k / 2].contains(static_cast<double>(k % 2)) ||
        !other.may_meet(own.side_points(k / 2, k % 2), tolerance + own.error()))
      continue;
    const Patch& side = own.side(k / 2, k % 2);
    intersector_.find(side, other.part(), tolerance, budget_);
    const auto nearest = std::ranges::min_element(intersector_.hits(), {}, &PatchHit::gap);
    if (nearest != intersector_.hits().end() && !nearest->is_near_miss() &&
        nearest->gap > precision_)
      points.push_back(point_at(side, {nearest->at[0], 0}));
  }
}

}  // namespace rootbox::solver
