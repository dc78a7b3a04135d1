// Bounds from linear programs are rigorous, whatever the simplex method returns.
#include <gtest/gtest.h>

#include <array>

#include "lp/linear_program.hpp"
#include "solver/exact.hpp"
#include "solver/lp_engines.hpp"

namespace rootbox::solver {
namespace {

class Lp : public ::testing::TestWithParam<LpEngine> {
 protected:
  Lp() { polytope.reset(2); }
  void add(double x, double y, Interval range) {
    polytope.add(std::array<Entry<double>, 2>{{{0, x}, {1, y}}}, 0, range);
  }

  Options options;
  Budget budget{options};
  Polytope polytope;
};

// Figure 1 of Michelucci and Fünfzig, with y for x^2.
TEST_P(Lp, TheUntightenedPolytopeGivesThreeFifthsToSevenNinths) {
  add(1, 4, 3);
  polytope.end_eager_rows();
  add(-2, 1, {-1, kInfinity});
  add(2, -2, {0, kInfinity});
  add(0, 1, {0, kInfinity});
  ASSERT_TRUE(shrink(polytope, 1, GetParam(), budget));
  EXPECT_TRUE((Exact(3) / 5).lies_in(polytope.side(0)) && (Exact(7) / 9).lies_in(polytope.side(0)));
  EXPECT_NEAR(polytope.side(0).width(), 7.0 / 9 - 3.0 / 5, 1e-9);
}

TEST_P(Lp, RowsThatContradictEachOtherAreProvedEmpty) {
  add(1, 1, {0.5, kInfinity});
  add(1, -1, {0.5, kInfinity});
  add(1, 0, {-kInfinity, 0.499});
  EXPECT_FALSE(shrink(polytope, 2, GetParam(), budget));
}

TEST_P(Lp, ASinglePointSurvivesRowsThatAreNearlyParallel) {
  add(1, 1, 0.75);
  add(1, 1 + 0x1p-40, 0.75 + 0x1p-42);
  ASSERT_TRUE(shrink(polytope, 2, GetParam(), budget));
  EXPECT_TRUE(polytope.side(0).contains(0.5) && polytope.side(1).contains(0.25));
}

TEST_P(Lp, WrongMultipliersOnlyLoosenABound) {
  add(1, 1, 1);
  for (const double multiplier : {1.0, -7.0, 1e300, std::nan("")}) {
    EXPECT_TRUE(
        polytope.bound(std::array{Entry<double>{0, 1}}, std::array{Entry<double>{0, multiplier}})
            .contains({0, 1}));
  }
}

INSTANTIATE_TEST_SUITE_P(Engines, Lp, ::testing::ValuesIn(lp_engines()),
                         [](const auto& test) { return name_of(test.param); });

TEST(DenseSimplex, RefusesAProgramWhoseInverseCouldFillTheMemory) {
  const Options options;
  Budget budget(options);
  Polytope polytope;
  polytope.reset(10'001);
  polytope.add(std::array{Entry<double>{0, 1}}, 0, 0.5);
  EXPECT_THROW(shrink(polytope, 1, LpEngine::dense, budget), Error);
}

}  // namespace
}  // namespace rootbox::solver
