#include "distance/bounds/offset_distance.hpp"

#include <cmath>
#include <vector>

#include "distance/bounds/jet_bounds.hpp"
#include "interval/elementary.hpp"
#include "search/branch_and_prune.hpp"

namespace rootbox::solver {
namespace {

using Jet = SecondJet<Box3>;

// Far above the rounding of a patch's ranges, and of the shifts by a period.
constexpr double kRangeRounding = 1e-9;

Box3 unit_normals(const Jet& jet) {
  const Box3 normal = cross(jet.first[0], jet.first[1]);
  const Interval size = sqrt(square(normal.x) + square(normal.y) + square(normal.z));
  const auto component = [&](Interval x) {
    return size.low > 0 ? intersection(x / size, {-1, 1}) : Interval(-1, 1);
  };
  return {component(normal.x), component(normal.y), component(normal.z)};
}

// Whether |J h|^2 > shift . S''[h, h] for all h and all derivatives in the boxes. The test is made
// in parameters in which the mean tangents are orthonormal.
bool curves_less_than(const Jet& jet, const Box3& shift) {
  const Vec3 u = middle(jet.first[0]);
  const Vec3 v = middle(jet.first[1]);
  const double lean = dot(u, v) / dot(u, u);
  const Vec3 across = v - lean * u;
  const double a = 1 / length(u);
  const double c = 1 / length(across);
  const double b = -lean * c;
  if (!std::isfinite(a + b + c)) return false;
  const std::array tangents{Interval(a) * jet.first[0],
                            Interval(b) * jet.first[0] + Interval(c) * jet.first[1]};
  const std::array frame{a * u, c * across};
  Interval squared_error = 0;
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j)
      squared_error += square(dot(box_of(frame[i]), tangents[j]) - (i == j ? 1 : 0));
  }
  // The frame is orthonormal to much better than this, unless the tangents are nearly parallel.
  constexpr double kSkew = 1e-6;
  const Interval stretch = 1 - kSkew - sqrt(squared_error);
  if (!(stretch.low > 0) || !(std::abs(dot(frame[0], frame[1])) < kSkew / 4)) return false;
  const Interval uu = dot(shift, jet.second[0]);
  const Interval uv = dot(shift, jet.second[1]);
  const Interval vv = dot(shift, jet.second[2]);
  const Interval first = square(stretch).low - a * (a * uu);
  const Interval second = square(stretch).low - (b * (b * uu + 2 * c * uv) + c * (c * vv));
  return first.low > 0 && second.low > 0 &&
         (first * second).low > square(a * (b * uu + c * uv)).high;
}

// A cell is a region of the base and a region of the offset.
class OffsetProblem {
 public:
  using Cell = std::array<Square, 2>;

  OffsetProblem(const OffsetPair& pair, double tolerance)
      : pair_(pair), tolerance_(tolerance), bounds_(pair.patches.size()) {
    for (std::size_t i = 0; i < bounds_.size(); ++i) bounds_[i].reset(*pair.patches[i].patch);
  }

  bool contract(Cell& cell) {
    --cells_left_;
    jets_ = {jet_on(cell[0]), jet_on(cell[1])};
    shift_ = Interval(pair_.distance) * unit_normals(jets_[1]);
    const Box3 gap = jets_[0].point - jets_[1].point - shift_;
    return !((square(gap.x) + square(gap.y) + square(gap.z)).low >
             square(Interval(std::abs(pair_.distance)) + tolerance_).high);
  }

  bool certify(Cell& cell) {
    Square both;
    for (std::size_t j = 0; j < 2; ++j) {
      const double period = pair_.periods[j];
      const double apart = cell[0][j].middle() - cell[1][j].middle();
      both[j] =
          hull(cell[0][j], cell[1][j] + (period > 0 ? period * std::round(apart / period) : 0));
    }
    return curves_less_than(jet_on(both), shift_);
  }

  static bool settle(Cell& /*cell*/) { return false; }

  std::optional<Cell> split(Cell& cell) {
    const auto size = [&](std::size_t k) {
      return cell[k / 2][k % 2].width() * farthest(jets_[k / 2].first[k % 2]);
    };
    const auto k = std::ranges::max(std::array<std::size_t, 4>{0, 1, 2, 3}, {}, size);
    // So small a cell fails only where the offset has a cusp, or comes closer.
    constexpr double kSmallestShare = 1.0 / 256;
    if (size(k) < kSmallestShare * std::abs(pair_.distance)) cells_left_ = 0;
    Cell other = cell;
    other[k / 2][k % 2].high = cell[k / 2][k % 2].low = cell[k / 2][k % 2].middle();
    return other;
  }

  [[nodiscard]] bool gives_up() const { return cells_left_ == 0; }

 private:
  // The part of a patch's range that a side covers, up to whole periods, as shares of that range.
  static Interval shares_of(Interval side, Interval range, double period) {
    side = widened(side, kRangeRounding * (range.width() + range.magnitude()));
    if (period > 0) side += period * std::ceil((range.low - side.high) / period);
    Interval covered = Interval::empty();
    for (; side.meets(range); side += period > 0 ? period : kLargest)
      covered = hull(covered, (side - range.low) / range.width());
    return intersection(covered, {0, 1});
  }

  // Holds the points and the derivatives by the spline's parameters.
  Jet jet_on(const Square& region) {
    Jet all{kEmptyBox, {kEmptyBox, kEmptyBox}, {kEmptyBox, kEmptyBox, kEmptyBox}};
    for (std::size_t i = 0; i < bounds_.size(); ++i) {
      const Square& ranges = pair_.patches[i].ranges;
      const Square part{shares_of(region[0], ranges[0], pair_.periods[0]),
                        shares_of(region[1], ranges[1], pair_.periods[1])};
      if (part[0].is_empty() || part[1].is_empty()) continue;
      bounds_[i].cut(part);
      const Jet& own = bounds_[i].boxes();
      const auto rate = [&](std::size_t j) {
        return 1 / widened(Interval(ranges[j].width()), 8 * kRoundoff * ranges[j].magnitude());
      };
      all.point = hull(all.point, own.point + box_of(pair_.patches[i].patch->origin()));
      for (std::size_t j = 0; j < 2; ++j) all.first[j] = hull(all.first[j], rate(j) * own.first[j]);
      for (std::size_t k = 0; k < 3; ++k)
        all.second[k] = hull(all.second[k], (rate(k / 2) * rate((k + 1) / 2)) * own.second[k]);
    }
    return all;
  }

  const OffsetPair& pair_;
  double tolerance_;
  std::vector<JetBounds> bounds_;
  std::size_t cells_left_ = 200'000;

  // Of the current cell:
  std::array<Jet, 2> jets_;
  Box3 shift_;  // From the base to the offset.
};

}  // namespace

bool keeps_offset_distance(const OffsetPair& pair, double tolerance, Budget& budget) {
  OffsetProblem problem(pair, tolerance);
  std::vector<OffsetProblem::Cell> cells{{pair.on_base, pair.on_offset}};
  search(problem, cells, budget);
  return cells.empty();
}

}  // namespace rootbox::solver
