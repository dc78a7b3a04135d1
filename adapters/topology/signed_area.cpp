#include "topology/signed_area.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace rootbox::adapters {
namespace {

// A loop is a sliver if twice its area is below this share of its squared length. The share is far
// above the rounding error of the sums in AreaBound.
constexpr double kSliver = 1e-5;

// Twice the signed area of a polygon inscribed in a loop, and a bound on its difference from twice
// the loop's own area.
class AreaBound {
 public:
  void add(const Vec3& point) {
    if (!first_) first_ = last_ = point;
    area_ += cross(last_ - *first_, point - *first_).z;
    length_ += length(point - last_);
    last_ = point;
  }

  // The area between an arc and its chord is at most the arc's height times its length, and the
  // control polygon bounds both.
  void add(const Patch& arc) {
    const std::span<const solver::Pole> poles = arc.poles();
    const Vec3 start = poles.front().point();
    const Vec3 chord = poles.back().point() - start;
    double height = 0;
    double polygon = 0;
    for (std::size_t i = 1; i < poles.size(); ++i) {
      const Vec3 offset = poles[i].point() - start;
      height = std::max(height, length(chord) > 0 ? std::abs(cross(chord, offset).z) / length(chord)
                                                  : length(offset));
      polygon += length(poles[i].point() - poles[i - 1].point());
    }
    error_ += 2 * height * polygon;
    add(arc.origin() + start);
    add(arc.origin() + start + chord);
  }

  // Empty if the bounds do not tell.
  [[nodiscard]] std::optional<bool> is_hole() const {
    const double excess = area_ + kSliver * length_ * length_;
    return std::abs(excess) >= error_ ? std::optional(excess < 0) : std::nullopt;
  }

 private:
  double area_ = 0;
  double error_ = 0;
  double length_ = 0;
  std::optional<Vec3> first_;
  Vec3 last_;
};

AreaBound area_of(const Loop& loop, int parts) {
  AreaBound area;
  for (const TrimCurve& curve : loop) {
    const Conic* conic = curve.pcurve.curve()->conic();
    if (conic != nullptr && conic->kind == Conic::Kind::line) {
      const auto [low, high] = curve.pcurve.ranges()[0];
      for (const double t : {curve.reversed ? high : low, curve.reversed ? low : high})
        area.add(middle(conic->origin) + t * middle(conic->x));
      continue;
    }
    for (const Patch& arc : arcs_of(curve)) {
      for (int k = 0; k < parts; ++k)
        area.add(arc.part({Interval(1.0 * k / parts, (k + 1.0) / parts), Interval(0, 1)}));
    }
  }
  return area;
}

// Refines the polygon until the sign is clear. The error falls with the square of the number of
// parts for each arc, and with the last count is below a sliver's area.
bool is_hole(const Loop& loop) {
  constexpr std::array kPartCounts{1, 2, 16, 1024};
  for (const int parts : kPartCounts) {
    if (const std::optional<bool> answer = area_of(loop, parts).is_hole()) return *answer;
  }
  return false;
}

}  // namespace

bool are_all_holes(const Loops& loops) { return std::ranges::all_of(loops, is_hole); }

}  // namespace rootbox::adapters
