#include "distance/nearest.hpp"

#include <algorithm>
#include <optional>

#include "search/search.hpp"

namespace rootbox::solver {

class NearestFinder::Problem {
 public:
  Problem(NearestFinder& finder, const Patch& patch, const Locate& locate)
      : finder_(finder), function_(finder.function_), patch_(patch), locate_(locate) {}

  // Where the distance rises all along an axis, a minimum can lie only on the patch's rim.
  bool contract(Square& cell) {
    ++boxes_;
    function_.cut(patch_, finder_.target_, cell);
    if (function_.distances().low > finder_.reach()) return false;
    has_shrunk_ = false;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (cell[axis].width() == 0) continue;
      trends_[axis] = function_.trend(axis);
      if (trends_[axis].contains(0)) continue;
      const double rim = trends_[axis].low > 0 ? 0 : 1;
      if (!cell[axis].contains(rim)) return false;
      cell[axis] = rim;
      has_shrunk_ = true;
    }
    return locate_(cell) != Side::outside;
  }

  // There is no proof to give, but an early witness prunes the rest.
  bool certify(const Square& cell) {
    if (boxes_ == 1) witness(cell);
    return false;
  }

  bool settle(const Square& cell) {
    if (has_shrunk_) return false;
    const Interval distances = function_.distances();
    const double noise = 64 * (patch_.point_error() + kRoundoff * distances.high);
    const bool is_final = std::ranges::none_of(cell, can_split);
    if (distances.width() > std::max(finder_.tolerance_ / 4, noise) && !is_final) return false;
    const bool is_witnessed = witness(cell);
    const bool is_speck = length(widths(function_.extent())) <= finder_.tolerance_;
    if (!is_witnessed && !is_speck && !is_final && distances.high < finder_.upper_) return false;
    finder_.lower_ = std::min(finder_.lower_, distances.low);
    if (is_witnessed) {
      Hollow& hollow = finder_.hollows_.back();
      hollow.extent = hull(hollow.extent, function_.extent() + box_of(finder_.target_));
      hollow.spans_patch = std::ranges::count(cell, Interval(0, 1)) > 0;
    }
    return true;
  }

  std::optional<Square> split(Square& cell) const {
    if (has_shrunk_) return std::nullopt;
    const auto score = [&](std::size_t axis) {
      return can_split(cell[axis]) ? trends_[axis].magnitude() * (1 + cell[axis].width()) : -1;
    };
    const std::size_t axis = score(0) >= score(1) ? 0 : 1;
    Square lower = cell;
    lower[axis].high = cell[axis].low = cell[axis].middle();
    return lower;
  }

  // A curve of minima that follows no parameter line would take millions of boxes.
  [[nodiscard]] bool gives_up() const { return boxes_ > 200'000; }

 private:
  static bool can_split(Interval side) { return side.width() > 0x1p-48; }

  // Records the foot next to the cell, or else the cell's middle, if it lies on the face.
  bool witness(const Square& cell) {
    const Parameters middle{cell[0].middle(), cell[1].middle()};
    const Parameters foot = nearby_foot(patch_, finder_.target_, middle);
    return record(foot) || (boxes_ > 1 && record(middle));
  }

  bool record(Parameters at) {
    if (locate_({at[0], at[1]}) == Side::outside) return false;
    const Vec3 point = patch_.point(at[0], at[1]);
    const double distance = length(point - finder_.target_);
    finder_.upper_ = std::min(finder_.upper_, distance);
    finder_.hollows_.push_back({at, point, distance, box_of(point)});
    return true;
  }

  NearestFinder& finder_;
  SquaredDistance& function_;
  const Patch& patch_;
  const Locate& locate_;
  std::size_t boxes_ = 0;
  std::array<Interval, 2> trends_;
  bool has_shrunk_ = false;
};

const std::vector<Hollow>& NearestFinder::search(const Patch& patch, const Locate& locate) {
  const auto side = [&](std::size_t axis) {
    return Interval(0, patch.degrees()[axis] > 0 ? 1 : 0);
  };
  hollows_.clear();
  cells_.assign(1, {side(0), side(1)});
  Problem problem(*this, patch, locate);
  solver::search(problem, cells_, budget_);
  for (const Square& cell : cells_) {
    function_.cut(patch, target_, cell);
    lower_ = std::min(lower_, function_.distances().low);
    complete_ = false;
  }
  return hollows_;
}

}  // namespace rootbox::solver
