#include "system/solution_set.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "spatial/clusters.hpp"

namespace rootbox::solver {
namespace {

// Round a multiple root, rounding errors decide which boxes survive, so the survivors need not
// touch. A box is clustered with those within its own width of it, but that width counts for at
// most this many tolerances.
constexpr double kWidestMargin = 1e4;
// Even the thinnest box bridges a gap of a few excluded boxes, or of a few doubles.
constexpr double kGapInTolerances = 4;
constexpr double kRelativeGap = 8 * kRoundoff;

// One side of the box, widened by the distance within which other boxes join its cluster.
Interval cluster_range(const Box& box, std::size_t axis, double tolerance) {
  const double margin =
      std::min(box[axis].width(), kWidestMargin * tolerance) + kGapInTolerances * tolerance;
  return widened(box[axis], margin + kRelativeGap * box[axis].magnitude());
}

bool are_neighbours(const Box& a, const Box& b, double tolerance) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!cluster_range(a, i, tolerance).meets(cluster_range(b, i, tolerance))) return false;
  }
  return true;
}

// The axis with the most distinct coordinates. Clusters are found by a sweep along one axis, which
// is quick if few boxes share a coordinate.
std::size_t most_varied_axis(const std::vector<RootEnclosure>& roots) {
  std::size_t best = 0;
  std::size_t most = 0;
  std::vector<float> places(roots.size());
  for (std::size_t axis = 0; axis < roots[0].box.size() && 2 * most < places.size(); ++axis) {
    std::ranges::transform(roots, places.begin(), [&](const RootEnclosure& root) {
      // As floats, coordinates that differ only by rounding compare equal, also near 0.
      return static_cast<float>(1 + std::asinh(root.box[axis].middle()));
    });
    std::ranges::sort(places);
    const std::size_t count = places.size() - std::ranges::unique(places).size();
    if (count > most) best = axis;
    most = std::max(most, count);
  }
  return best;
}

// Merges a cluster. If uniqueness regions show that all its members enclose the same root, the
// result is that root. Otherwise it is their hull, unresolved.
RootEnclosure join(std::span<RootEnclosure> cluster) {
  std::ranges::stable_sort(cluster, {}, &RootEnclosure::status);
  for (RootEnclosure& root : cluster) {
    if (root.region.empty()) continue;
    const auto is_same = [&](const RootEnclosure& other) {
      return contains(root.region, other.box) ||
             (!other.region.empty() && contains(other.region, root.box));
    };
    if (std::ranges::all_of(cluster, is_same)) return std::move(root);
  }
  RootEnclosure all{RootStatus::unresolved, {}, cluster[0].box, {}};
  for (const RootEnclosure& root : cluster) extend(all.box, root.box);
  all.point = middle(all.box);
  return all;
}

// A deep search in thousands of unknowns can leave so many pending boxes that handing them over
// would outlast the time limit. Then consecutive boxes, which are neighbours in the search tree,
// are replaced by their hull.
std::vector<rootbox::Box> coarsened(std::vector<rootbox::Box> boxes) {
  constexpr std::size_t kMostSides = 500'000;  // 8 MB of bounds.
  if (boxes.empty() || boxes.size() * boxes[0].size() <= kMostSides) return boxes;
  const std::size_t group_size = 1 + boxes.size() / (kMostSides / boxes[0].size());
  std::vector<rootbox::Box> hulls;
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    if (k % group_size == 0) hulls.push_back(boxes[k]);
    for (std::size_t i = 0; i < boxes[k].size(); ++i) {
      Range& side = hulls.back()[i];
      side = {std::min(side.low, boxes[k][i].low), std::max(side.high, boxes[k][i].high)};
    }
  }
  return hulls;
}

}  // namespace

void SolutionSet::add_undecided(const Box& box) {
  ++undecided_boxes_;
  // The search goes depth first, so most boxes of a cluster come one after another.
  if (!undecided_.empty() && are_neighbours(undecided_.back(), box, tolerance_)) {
    extend(undecided_.back(), box);
  } else {
    undecided_.push_back(box);
  }
}

rootbox::Box to_public_box(const Box& box) {
  rootbox::Box result;
  result.reserve(box.size());
  for (const Interval side : box) result.push_back({side.low, side.high});
  return result;
}

void SolutionSet::append(SolutionSet later) {
  std::ranges::move(later.isolated_, std::back_inserter(isolated_));
  std::ranges::move(later.undecided_, std::back_inserter(undecided_));
  std::ranges::move(later.cover_, std::back_inserter(cover_));
  std::ranges::move(later.pending_, std::back_inserter(pending_));
  undecided_boxes_ += later.undecided_boxes_;
}

Solution SolutionSet::solution() && {
  Solution result{pending_.empty(), {}, std::move(cover_), coarsened(std::move(pending_)), {}};
  for (RootEnclosure& root : std::move(*this).merge())
    result.roots.push_back({std::move(root.point), to_public_box(root.box), root.status});
  return result;
}

std::vector<RootEnclosure> SolutionSet::merge() && {
  std::vector<RootEnclosure> all = std::move(isolated_);
  for (Box& box : undecided_)
    all.push_back({RootStatus::unresolved, middle(box), std::move(box), {}});
  for (std::size_t count = 0; count != all.size();) {
    count = all.size();
    const std::size_t axis = most_varied_axis(all);
    std::vector<RootEnclosure> merged;
    for_each_cluster(
        std::span(all),
        [&](const RootEnclosure& f) {
          return f.region.empty() ? cluster_range(f.box, axis, tolerance_) : f.box[axis];
        },
        [&](const RootEnclosure& a, const RootEnclosure& b) {
          const bool undecided = a.region.empty() && b.region.empty();
          return undecided ? are_neighbours(a.box, b.box, tolerance_) : meets(a.box, b.box);
        },
        [&](std::span<RootEnclosure> cluster) { merged.push_back(join(cluster)); });
    all = std::move(merged);
  }
  std::ranges::sort(all, {}, &RootEnclosure::point);
  return all;
}

}  // namespace rootbox::solver
