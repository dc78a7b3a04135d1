#include "topology/signed_area.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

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

  // The area between a curve and its chord is at most the curve's height times its length, and the
  // control polygon bounds both.
  void add_polygon(std::span<const Vec3> points) {
    const Vec3 start = points.front();
    const Vec3 chord = points.back() - start;
    double height = 0;
    double polygon = 0;
    Vec3 previous = start;
    for (const Vec3& point : points) {
      const Vec3 offset = point - start;
      height = std::max(height, length(chord) > 0 ? std::abs(cross(chord, offset).z) / length(chord)
                                                  : length(offset));
      polygon += length(point - std::exchange(previous, point));
    }
    error_ += 2 * height * polygon;
    add(start);
    add(start + chord);
  }

  void add_arc(const Patch& arc, int parts) {
    std::vector<Vec3> points;
    for (int k = 0; k < parts; ++k) {
      const Patch part = arc.part({Interval(1.0 * k / parts, (k + 1.0) / parts), Interval(0, 1)});
      points.clear();
      for (const solver::Pole& pole : part.poles()) points.push_back(part.origin() + pole.point());
      add_polygon(points);
    }
  }

  // A line or an ellipse from one parameter to another, exactly.
  void add_conic(const Conic& conic, double from, double to) {
    const Vec3 x = middle(conic.x);
    const Vec3 y = middle(conic.y);
    const bool is_line = conic.kind == Conic::Kind::line;
    for (const double t : {from, to})
      add(middle(conic.origin) + (is_line ? t * x : std::cos(t) * x + std::sin(t) * y));
    if (is_line) return;
    area_ += cross(x, y).z * (to - from - std::sin(to - from));
    length_ += std::abs(to - from) * std::min(length(x), length(y));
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

// The control points of a spline that starts and ends at one of them, or else null.
const std::vector<Vec3>* control_polygon(const ParametricGeometry& pcurve) {
  const Spline* spline = pcurve.curve()->spline();
  if (spline == nullptr) return nullptr;
  const Basis& basis = spline->net->bases[0];
  const bool is_clamped = basis.domain() == Interval(basis.knots.front(), basis.knots.back());
  return is_clamped && !basis.periodic && basis.domain() == pcurve.ranges()[0]
             ? &spline->net->points
             : nullptr;
}

// Each arc is cut into so many parts. With none, a spline is not even cut at its knots.
AreaBound area_of(const Loop& loop, int parts) {
  AreaBound area;
  for (const TrimCurve& curve : loop) {
    const Conic* conic = curve.pcurve.curve()->conic();
    const auto [low, high] = curve.pcurve.ranges()[0];
    if (conic != nullptr &&
        (conic->kind == Conic::Kind::line || conic->kind == Conic::Kind::ellipse)) {
      area.add_conic(*conic, curve.reversed ? high : low, curve.reversed ? low : high);
    } else if (const std::vector<Vec3>* points =
                   parts == 0 ? control_polygon(curve.pcurve) : nullptr) {
      curve.reversed ? area.add_polygon(std::vector(points->rbegin(), points->rend()))
                     : area.add_polygon(*points);
    } else {
      for (const Patch& arc : arcs_of(curve)) area.add_arc(arc, std::max(parts, 1));
    }
  }
  return area;
}

// Refines the polygon until the sign is clear. The error falls with the square of the number of
// parts for each arc, and with the last count is below a sliver's area.
bool is_hole(const Loop& loop) {
  constexpr std::array kPartCounts{0, 1, 2, 16, 1024};
  for (const int parts : kPartCounts) {
    if (const std::optional<bool> answer = area_of(loop, parts).is_hole()) return *answer;
  }
  return false;
}

}  // namespace

bool are_all_holes(const Loops& loops) { return std::ranges::all_of(loops, is_hole); }

}  // namespace rootbox::adapters
