// Collects the curves of trimming loops as arcs that join exactly.
#include <cmath>
#include <numbers>
#include <utility>

#include "spatial/trimming_region.hpp"

namespace rootbox::solver {
namespace {

// Covers the rounding of an arc's ends and of the tests against it, per unit of its coordinates.
constexpr double kArcRounding = 64 * kRoundoff;
// In errors of an arc. A shorter gap needs no segment: the arc's end is moved instead.
constexpr double kLargestShift = 4;

double size_of(const Vec3& point) { return std::abs(point.x) + std::abs(point.y); }

}  // namespace

void TrimmingLoops::add_segment(const Vec3& from, const Vec3& to, double error) {
  add({Arc::Kind::segment, 0, from, to,
       padded(error + kArcRounding * (size_of(from) + size_of(to)))});
}

void TrimmingLoops::add_circular_arc(const Vec3& centre, double radius, double from, double to,
                                     double error) {
  constexpr double kQuarter = std::numbers::pi / 2;
  error = padded(error + kArcRounding * (size_of(centre) + radius) +
                 8 * kRoundoff * radius * (std::abs(from) + std::abs(to)));
  const auto point = [&](double angle) {
    return centre + radius * Vec3{std::cos(angle), std::sin(angle), 0};
  };
  constexpr std::array<Vec3, 4> kAxes{{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}}};
  const auto modulo_turn = [](std::int64_t quarters) {
    return static_cast<std::size_t>((quarters % 4 + 4) % 4);
  };
  const bool rises = from <= to;
  const auto quadrant_of = [&](double angle, bool is_low_end) {
    return static_cast<std::int64_t>(is_low_end ? std::floor(angle / kQuarter)
                                                : std::ceil(angle / kQuarter) - 1);
  };
  const std::int64_t last = quadrant_of(to, !rises);
  Vec3 start = point(from);
  for (std::int64_t quadrant = quadrant_of(from, rises);; quadrant += rises ? 1 : -1) {
    const bool is_last = rises ? quadrant >= last : quadrant <= last;
    const Vec3 end =
        is_last ? point(to) : centre + radius * kAxes[modulo_turn(quadrant + (rises ? 1 : 0))];
    const bool is_right = modulo_turn(quadrant + 1) < 2;
    add({is_right ? Arc::Kind::right_of_centre : Arc::Kind::left_of_centre, 0, start, end, error,
         centre, radius});
    if (is_last) return;
    start = end;
  }
}

void TrimmingLoops::add_curve(Patch curve) {
  const Vec3 from = curve.origin() + curve.poles().front().point();
  const Vec3 to = curve.origin() + curve.poles().back().point();
  const double error = curve.point_error() + kArcRounding * (size_of(from) + size_of(to));
  if (curve.degrees()[0] == 1) return add({Arc::Kind::segment, 0, from, to, padded(error)});
  add({Arc::Kind::bezier, static_cast<std::uint32_t>(curves_.size()), from, to, error});
  curves_.push_back(std::move(curve));
}

void TrimmingLoops::add(Arc arc) {
  if (arcs_.size() > loop_start()) {
    const Vec3 tip = arcs_.back().to;
    if (const double gap = size_of(arc.from - tip); gap > kLargestShift * arc.error) {
      add_segment(tip, arc.from, 0);
    } else {
      arc.from = tip;
      arc.error += gap;
    }
  }
  arcs_.push_back(arc);
}

void TrimmingLoops::close_loop() {
  if (arcs_.size() == loop_start()) return;
  const Vec3 start = arcs_[loop_start()].from;
  Arc& last = arcs_.back();
  if (const double gap = size_of(start - last.to); gap > kLargestShift * last.error) {
    add_segment(Vec3(last.to), start, 0);
  } else {
    last.to = start;
    last.error += gap;
  }
  ends_.push_back(arcs_.size());
}

}  // namespace rootbox::solver
