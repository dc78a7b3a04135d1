// The proof that a curve stays near a patch.
#include "intersect/gap_bound.hpp"

#include <gtest/gtest.h>

#include "solver/patches.hpp"

namespace rootbox::solver {
namespace {

// The samples are at the curve's ends, where it is on the sheet. In its middle it is `height`
// above.
TEST(GapBound, ABumpBetweenTheSamplesIsSeen) {
  const Patch sheet({Pole::of({0, -1, 0}, 1), Pole::of({1, -1, 0}, 1), Pole::of({0, 1, 0}, 1),
                     Pole::of({1, 1, 0}, 1)},
                    {1, 1}, {}, {});
  const std::array<FootSample, 2> ends{{{0, {0, 0.5}}, {1, {1, 0.5}}}};
  const auto arch = [](double height) {
    return Patch(
        {Pole::of({0, 0, 0}, 1), Pole::of({0.3, 0, 2 * height}, 1), Pole::of({1, 0, 0}, 1)}, {2, 0},
        {}, {});
  };
  EXPECT_TRUE(is_gap_below(arch(0.8e-7), sheet, ends, 1e-7));
  EXPECT_FALSE(is_gap_below(arch(1.001e-7), sheet, ends, 1e-7));
}

TEST(GapBound, ARandomCurveIsNearItselfAndNotNearAShiftedCopy) {
  testing::Random random(41);
  for (std::size_t degree = 1; degree < 8; ++degree) {
    const std::vector<Pole> poles = random_poles(random, {degree, 0}, degree % 2 == 0);
    const Patch curve(poles, {degree, 0}, {}, {});
    std::vector<FootSample> samples;
    for (int k = 0; k <= 32; ++k) samples.push_back({k / 32.0, {0.25 + k / 64.0, 0}});
    const Patch part = curve.part({Interval(0.25, 0.75), 0});
    EXPECT_TRUE(is_gap_below(part, curve, samples, 1e-9)) << degree;
    EXPECT_FALSE(
        is_gap_below(part, Patch(poles, {degree, 0}, {1e-6, 1e-6, 1e-6}, {}), samples, 1e-9))
        << degree;
  }
}

}  // namespace
}  // namespace rootbox::solver
