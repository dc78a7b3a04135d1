// Points and boxes against trimming loops whose region has a closed form.
#include "spatial/trimming_region.hpp"

#include <gtest/gtest.h>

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

TEST(TrimmingRegion, AgreesWithTheClosedFormEvenNextToTheBoundary) {
  const TrimmingRegion region({lens(1), lens(0.25)});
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
  const TrimmingRegion region({lens(1)});
  EXPECT_EQ(region.locate(0.5, 0.75), Side::boundary);
  EXPECT_EQ(region.locate({0.9, 1.1}, {-0.1, 0.1}), Side::boundary);
}

TEST(TrimmingRegion, AStraightLineClosesAGap) {
  const TrimmingRegion region({{lens(1)[0]}});
  EXPECT_EQ(region.locate(0, -1e-9), Side::inside);
  EXPECT_EQ(region.locate(0, 1e-9), Side::outside);
}

}  // namespace
}  // namespace rootbox::solver
