#include "clash/depth_search.hpp"

#include <algorithm>
#include <queue>

#include "geometry/read/read_values.hpp"

namespace rootbox::adapters {
namespace {

struct Cell {
  Box3 box;
  double priority = 0;  // The depth at its centre, and a share of what it may gain.

  friend bool operator<(const Cell& a, const Cell& b) { return a.priority < b.priority; }
};

class Search {
 public:
  Search(const SolidPair& solids, double limit, double tolerance, solver::Budget& budget)
      : solids_(solids), limit_(limit), tolerance_(tolerance), budget_(budget) {}

  DepthSearch run(std::size_t most_boxes) && {
    const Box3& a = solids_[0]->bounds();
    const Box3& b = solids_[1]->bounds();
    const Box3 both{intersection(a.x, b.x), intersection(a.y, b.y), intersection(a.z, b.z)};
    if (!meets(a, b)) return {{}, true};
    if (!is_bounded(both)) return {};
    examine(both);
    for (std::size_t count = 0;
         !cells_.empty() && !witness_ && count < most_boxes && !budget_.poll(); count += 2) {
      std::array halves{cells_.top().box, cells_.top().box};
      cells_.pop();
      const auto side =
          std::ranges::max({&Box3::x, &Box3::y, &Box3::z}, {},
                           [&](Interval Box3::* one) { return (halves[0].*one).width(); });
      (halves[0].*side).high = (halves[1].*side).low = (halves[0].*side).middle();
      for (const Box3& half : halves) examine(half);
    }
    return {witness_, !witness_ && cells_.empty()};
  }

 private:
  void examine(const Box3& box) {
    constexpr double kShareOfReach = 0.25;
    const Vec3 centre = middle(box);
    const double reach = solver::padded(length(radius(box)));
    std::array<Depth, 2> depths;
    for (std::size_t i = 0; i < 2; ++i) {
      const std::optional<Depth> depth = depth_in(*solids_[i], centre, tolerance_, budget_);
      if (!depth) return cells_.push({box, -solver::kInfinity});
      if (depth->value + reach + error() <= limit_) return;
      depths[i] = *depth;
    }
    const double least = std::min(depths[0].value, depths[1].value);
    if (least > std::max({limit_, depths[0].tolerance, depths[1].tolerance}) && !witness_) {
      witness_ = find_witness(solids_, centre, tolerance_, budget_);
      if (witness_ && witness_->depth <= limit_) witness_.reset();
    }
    if (!is_between_balls(box, depths)) cells_.push({box, least + kShareOfReach * reach});
  }

  // The lesser depth is at most the mean of the distances from two balls, one outside each solid.
  // That mean is convex, so it is largest at a corner.
  bool is_between_balls(const Box3& box, const std::array<Depth, 2>& depths) {
    const double margin = limit_ - error() - (depths[0].value + depths[1].value) / 2;
    const Vec3 half = radius(box);
    if (!(dot(abs(depths[0].gradient + depths[1].gradient), half) / 2 < margin)) return false;
    // Across the box, a ball of this radius curves away from its tangent by half the margin.
    const double wanted = std::max(dot(half, half) / margin, length(half));
    std::array<Vec3, 2> centres;
    double radii = 0;
    for (std::size_t i = 0; i < 2; ++i) {
      centres[i] = middle(box) - (wanted + depths[i].value) * depths[i].gradient;
      if (!(wanted < kLargestCoordinate / 2)) return false;
      const std::optional<Depth> ball = depth_in(*solids_[i], centres[i], tolerance_, budget_);
      if (!ball || ball->value > -wanted / 2) return false;
      radii -= ball->value;
    }
    for (unsigned corner = 0; corner < 8; ++corner) {
      const auto end = [&](unsigned j) {
        return ((corner >> j) & 1U) != 0 ? box[j].high : box[j].low;
      };
      const Vec3 point{end(0), end(1), end(2)};
      const double sum = solver::padded(length(point - centres[0]) + length(point - centres[1]));
      if ((sum - radii) / 2 + error() > limit_) return false;
    }
    return true;
  }

  // Of a depth.
  [[nodiscard]] double error() const { return std::min(tolerance_, kDefaultTolerance); }

  const SolidPair& solids_;
  double limit_;
  double tolerance_;
  solver::Budget& budget_;
  std::priority_queue<Cell> cells_;
  std::optional<Witness> witness_;
};

}  // namespace

DepthSearch search_depths(const SolidPair& solids, double limit, double tolerance,
                          std::size_t most_boxes, solver::Budget& budget) {
  return Search(solids, limit, tolerance, budget).run(most_boxes);
}

}  // namespace rootbox::adapters
