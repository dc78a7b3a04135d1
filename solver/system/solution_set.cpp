#include "system/solution_set.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "spatial/clusters.hpp"

namespace rootbox::solver {
namespace {

// Round a multiple root, rounding decides which boxes are left, so they fray into islands. A box
// gathers those within its own size of it, but never more than this many tolerances away.
constexpr double kFarthestGathering = 1e4;

Interval gathering(const Box& box, std::size_t axis, double tolerance) {
  const double margin = std::min(box[axis].width(), kFarthestGathering * tolerance) + 4 * tolerance;
  return widened(box[axis], margin + 8 * kRoundoff * box[axis].magnitude());
}

bool are_neighbours(const Box& a, const Box& b, double tolerance) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!gathering(a, i, tolerance).meets(gathering(b, i, tolerance))) return false;
  }
  return true;
}

// Clusters are found by a sweep along one axis, which is quick if few findings share a coordinate.
std::size_t most_varied_axis(const std::vector<Finding>& findings) {
  std::size_t best = 0;
  std::size_t most = 0;
  std::vector<float> places(findings.size());
  for (std::size_t axis = 0; axis < findings[0].box.size() && 2 * most < places.size(); ++axis) {
    std::ranges::transform(findings, places.begin(), [&](const Finding& finding) {
      return static_cast<float>(1 + std::asinh(finding.box[axis].middle()));
    });
    std::ranges::sort(places);
    const std::size_t count = places.size() - std::ranges::unique(places).size();
    if (count > most) best = axis;
    most = std::max(most, count);
  }
  return best;
}

// If one finding's region holds all the others, they are its root. Otherwise nothing is known.
Finding join(std::span<Finding> cluster) {
  std::ranges::stable_sort(cluster, {}, &Finding::status);
  for (Finding& root : cluster) {
    if (root.region.empty()) continue;
    const auto is_same = [&](const Finding& other) {
      return contains(root.region, other.box) ||
             (!other.region.empty() && contains(other.region, root.box));
    };
    if (std::ranges::all_of(cluster, is_same)) return std::move(root);
  }
  Finding all{RootStatus::unresolved, {}, cluster[0].box, {}};
  for (const Finding& finding : cluster) extend(all.box, finding.box);
  all.point = middle(all.box);
  return all;
}

// A deep search in thousands of unknowns leaves boxes that would take longer to hand over than its
// time limit. Then each run of them, which the search leaves next to each other, becomes its hull.
std::vector<rootbox::Box> coarsened(std::vector<rootbox::Box> boxes) {
  constexpr std::size_t kMostSides = 500'000;
  if (boxes.empty() || boxes.size() * boxes[0].size() <= kMostSides) return boxes;
  const std::size_t run = 1 + boxes.size() / (kMostSides / boxes[0].size());
  std::vector<rootbox::Box> hulls;
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    if (k % run == 0) hulls.push_back(boxes[k]);
    for (std::size_t i = 0; i < boxes[k].size(); ++i) {
      Range& side = hulls.back()[i];
      side = {std::min(side.low, boxes[k][i].low), std::max(side.high, boxes[k][i].high)};
    }
  }
  return hulls;
}

}  // namespace

void Findings::add_undecided(const Box& box) {
  ++undecided_boxes_;
  // The search goes depth first, so most boxes of a cluster come one after another.
  if (!undecided_.empty() && are_neighbours(undecided_.back(), box, tolerance_)) {
    extend(undecided_.back(), box);
  } else {
    undecided_.push_back(box);
  }
}

rootbox::Box published(const Box& box) {
  rootbox::Box result;
  result.reserve(box.size());
  for (const Interval side : box) result.push_back({side.low, side.high});
  return result;
}

void Findings::append(Findings later) {
  std::ranges::move(later.isolated_, std::back_inserter(isolated_));
  std::ranges::move(later.undecided_, std::back_inserter(undecided_));
  std::ranges::move(later.cover_, std::back_inserter(cover_));
  std::ranges::move(later.pending_, std::back_inserter(pending_));
  undecided_boxes_ += later.undecided_boxes_;
}

Solution Findings::solution() && {
  Solution result{pending_.empty(), {}, std::move(cover_), coarsened(std::move(pending_)), {}};
  for (Finding& root : std::move(*this).merge())
    result.roots.push_back({std::move(root.point), published(root.box), root.status});
  return result;
}

std::vector<Finding> Findings::merge() && {
  std::vector<Finding> all = std::move(isolated_);
  for (Box& box : undecided_)
    all.push_back({RootStatus::unresolved, middle(box), std::move(box), {}});
  for (std::size_t count = 0; count != all.size();) {
    count = all.size();
    const std::size_t axis = most_varied_axis(all);
    std::vector<Finding> merged;
    for_each_cluster(
        std::span(all),
        [&](const Finding& f) {
          return f.region.empty() ? gathering(f.box, axis, tolerance_) : f.box[axis];
        },
        [&](const Finding& a, const Finding& b) {
          const bool undecided = a.region.empty() && b.region.empty();
          return undecided ? are_neighbours(a.box, b.box, tolerance_) : meets(a.box, b.box);
        },
        [&](std::span<Finding> cluster) { merged.push_back(join(cluster)); });
    all = std::move(merged);
  }
  std::ranges::sort(all, {}, &Finding::point);
  return all;
}

}  // namespace rootbox::solver
