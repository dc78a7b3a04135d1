// The box of an elliptic arc, against points in extended precision.
#include "geometry/conic.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "support/random.hpp"

namespace rootbox::adapters {
namespace {

TEST(Conic, TheBoxOfAnArcHoldsItAndIsTight) {
  constexpr int kSteps = 400;
  testing::Random random(1);
  const auto angle = [&](int low, int high) {
    return std::numbers::pi / 2 *
           (random.flip() ? random.whole(low, high) : random.between(low, high));
  };
  const auto factor = [&] { return random.whole(0, 3) == 0 ? 0 : random.between(-2, 2); };
  for (int trial = 0; trial < 500; ++trial) {
    const double a = factor();
    const double b = factor();
    const double from = angle(-6, 6);
    const Interval range(from, from + angle(0, 3));
    const Interval box = Conic{Conic::Kind::ellipse, {}, {a, 0, 0}, {b, 1, 0}}.bounds(range).x;
    Interval sampled = Interval::empty();
    for (int k = 0; k <= kSteps; ++k) {
      const long double t = std::lerp(range.low, range.high, 1.0 * k / kSteps);
      const long double value = a * std::cos(t) + b * std::sin(t);
      ASSERT_TRUE(box.low <= value && value <= box.high) << trial;
      sampled = hull(sampled, static_cast<double>(value));
    }
    EXPECT_TRUE(widened(sampled, 1e-4).contains(box)) << trial;
  }
}

}  // namespace
}  // namespace rootbox::adapters
