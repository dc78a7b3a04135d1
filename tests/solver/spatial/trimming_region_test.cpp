// Points and boxes against trimming loops whose region has a closed form.
#include "spatial/trimming_region.hpp"

#include <gtest/gtest.h>
#include <cmath>
#include <numbers>

#include "support/random.hpp"

namespace rootbox::solver {
namespace {

// The lens between y = x^2 - 1 and y = 1 - x^2, scaled. Its joints lie on the x axis.
std::vector<Patch> lens(double size) {
  const auto arc = [&](double s) {
    return Patch({Pole::of({-s, 0, 0}, 1), Pole::of({0, -2 * s, 0}, 1), Pole::of({s, 0, 0}, 1)},
                 {2, 0}, {}, {});
  };
  return {arc(size), arc(-size)};
}

TrimmingRegion region_of(const std::vector<std::vector<Patch>>& curves) {
  TrimmingLoops loops;
  for (const std::vector<Patch>& loop : curves) {
    for (const Patch& curve : loop) loops.add_curve(curve);
    loops.close_loop();
  }
  return TrimmingRegion(std::move(loops));
}

TEST(TrimmingRegion, AgreesWithTheClosedFormEvenNextToTheBoundary) {
  const TrimmingRegion region = region_of({lens(1), lens(0.25)});
  testing::Random random(9);
  for (int trial = 0; trial < 5000; ++trial) {
    const double x = random.between(-1.2, 1.2);
    const double y =
        std::array{0.0, random.between(-1, 1),
                   1 - x * x + random.scaled(5) * 1e-7}[static_cast<std::size_t>(trial % 3)];
    const bool inside = std::abs(y) < 1 - x * x && std::abs(4 * y) > 1 - 16 * x * x;
    ASSERT_EQ(region.locate(x, y), inside ? Side::inside : Side::outside) << x << ' ' << y;
  }
}

TEST(TrimmingRegion, ABoxOnALoopIsOnTheBoundary) {
  const TrimmingRegion region = region_of({lens(1)});
  EXPECT_EQ(region.locate(0.5, 0.75), Side::boundary);
  EXPECT_EQ(region.locate({0.9, 1.1}, {-0.1, 0.1}), Side::boundary);
}

// A disc is cut by a chord at any angle, or at one that designers choose. Points are often on a
// level with an end or with the centre, and next to the boundary.
TEST(TrimmingRegion, ASegmentOfADiscAgreesWithItsClosedForm) {
  constexpr double kQuarter = std::numbers::pi / 2;
  testing::Random random(3);
  for (int trial = 0; trial < 400; ++trial) {
    const double middle = kQuarter * (random.flip() ? random.whole(-8, 8) : random.between(-8, 8));
    const double half = kQuarter * (random.flip() ? random.whole(1, 2) : random.between(0.05, 2));
    const double sense = random.flip() ? 1 : -1;
    const Vec3 centre{3, -7, 0};
    TrimmingLoops loops;
    loops.add_circular_arc(centre, 2, middle - sense * half, middle + sense * half, 0);
    loops.close_loop();
    const TrimmingRegion region(std::move(loops));
    const auto towards = [](double angle) { return Vec3{std::cos(angle), std::sin(angle), 0}; };
    for (int k = 0; k < 100; ++k) {
      const double radius = random.flip() ? random.between(0, 3) : 2 + 1e-6 * random.scaled(4);
      Vec3 point = radius * towards(random.between(-4, 4));
      if (k % 4 == 0)
        point.y =
            std::array{0.0, 2.0, 2 * std::sin(middle + half)}[static_cast<std::size_t>(k % 3)];
      const double depth =
          std::min(2 - length(point), dot(point, towards(middle)) - 2 * std::cos(half));
      if (std::abs(depth) < 1e-11) continue;
      point = centre + point;
      ASSERT_EQ(region.locate(point.x, point.y), depth > 0 ? Side::inside : Side::outside) << trial;
    }
    const Vec3 on_arc = centre + 2.0 * towards(middle + random.between(-half, half));
    EXPECT_EQ(region.locate(on_arc.x, on_arc.y), Side::boundary) << trial;
    EXPECT_EQ(region.locate(Interval::whole(), on_arc.y), Side::boundary) << trial;
  }
}

TEST(TrimmingRegion, BoxesAmongManyHolesAgreeWithTheClosedForm) {
  constexpr int kCorners = 50;
  TrimmingLoops loops;
  const auto corner = [](int k) {
    const double angle = 2 * std::numbers::pi * k / kCorners;
    return Vec3{20 * std::cos(angle), 20 * std::sin(angle), 0};
  };
  for (int k = 0; k < kCorners; ++k) loops.add_segment(corner(k), corner(k + 1), 0);
  loops.close_loop();
  for (int i = -5; i <= 5; ++i) {
    for (int j = -5; j <= 5; ++j) {
      loops.add_circular_arc({1.0 * i, 1.0 * j, 0}, 0.3, i, i - 2 * std::numbers::pi, 0);
      loops.close_loop();
    }
  }
  const TrimmingRegion region(std::move(loops));
  testing::Random random(4);
  for (int trial = 0; trial < 5000; ++trial) {
    const auto side = [&] { return widened(random.between(-5.4, 5.4), random.between(0, 0.1)); };
    const Interval x = side();
    const Interval y = side();
    const Interval across = x - std::round(x.middle());
    const Interval up = y - std::round(y.middle());
    Side expected = Side::boundary;
    if (std::hypot(across.magnitude(), up.magnitude()) < 0.3) expected = Side::outside;
    if (std::hypot(across.mignitude(), up.mignitude()) > 0.3) expected = Side::inside;
    ASSERT_EQ(region.locate(x, y), expected) << trial;
  }
  EXPECT_EQ(region.locate(-21, 0), Side::outside);
}

TEST(TrimmingRegion, AStraightLineClosesAGap) {
  const TrimmingRegion region = region_of({{lens(1)[0]}});
  EXPECT_EQ(region.locate(0, -1e-9), Side::inside);
  EXPECT_EQ(region.locate(0, 1e-9), Side::outside);
}

}  // namespace
}  // namespace rootbox::solver
