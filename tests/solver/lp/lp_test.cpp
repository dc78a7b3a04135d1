// Bounds from linear programs are rigorous, whatever the simplex method returns.
#include <gtest/gtest.h>

#include <array>

#include "lp/linear_program.hpp"
#include "solver/exact.hpp"

namespace rootbox::solver {
namespace {

class Lp : public ::testing::Test {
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
TEST_F(Lp, TheUntightenedPolytopeGivesThreeFifthsToSevenNinths) {
  add(1, 4, 3);
  polytope.end_eager_rows();
  add(-2, 1, {-1, kInfinity});
  add(2, -2, {0, kInfinity});
  add(0, 1, {0, kInfinity});
  ASSERT_TRUE(shrink(polytope, 1, budget));
  EXPECT_TRUE((Exact(3) / 5).lies_in(polytope.side(0)) && (Exact(7) / 9).lies_in(polytope.side(0)));
  EXPECT_NEAR(polytope.side(0).width(), 7.0 / 9 - 3.0 / 5, 1e-9);
}

TEST_F(Lp, RowsThatContradictEachOtherAreProvedEmpty) {
  add(1, 1, {0.5, kInfinity});
  add(1, -1, {0.5, kInfinity});
  add(1, 0, {-kInfinity, 0.499});
  EXPECT_FALSE(shrink(polytope, 2, budget));
}

TEST_F(Lp, ASinglePointSurvivesRowsThatAreNearlyParallel) {
  add(1, 1, 0.75);
  add(1, 1 + 0x1p-40, 0.75 + 0x1p-42);
  ASSERT_TRUE(shrink(polytope, 2, budget));
  EXPECT_TRUE(polytope.side(0).contains(0.5) && polytope.side(1).contains(0.25));
}

TEST_F(Lp, WrongMultipliersOnlyLoosenABound) {
  add(1, 1, 1);
  for (const double multiplier : {1.0, -7.0, 1e300, std::nan("")}) {
    EXPECT_TRUE(
        polytope.bound(std::array{Entry<double>{0, 1}}, std::array{Entry<double>{0, multiplier}})
            .contains({0, 1}));
  }
}

}  // namespace
}  // namespace rootbox::solver
