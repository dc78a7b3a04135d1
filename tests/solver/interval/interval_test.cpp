// Interval arithmetic against MPFR, and the floating-point environment that it needs.
#include "interval/interval.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cfenv>

#include "interval/exact.hpp"
#include "interval/floating_point_scope.hpp"
#include "interval/preimage.hpp"
#include "solver/exact.hpp"
#include "support/random.hpp"

namespace rootbox::solver {
namespace {

using testing::Random;

// Ends of every size, down to underflow and up to overflow, and zeros.
Interval any_interval(Random& random) {
  const double digits = std::array{1.0, 20.0, 307.0}[static_cast<std::size_t>(random.whole(0, 2))];
  const auto end = [&] { return random.whole(0, 9) == 0 ? 0 : random.scaled(digits); };
  const double one = end();
  return random.whole(0, 3) == 0 ? one : hull(one, end());
}

TEST(Interval, ArithmeticEnclosesTheExactResultAtEveryCorner) {
  Random random(1);
  for (int sample = 0; sample < 20000; ++sample) {
    const Interval a = any_interval(random);
    const Interval b = any_interval(random);
    for (const Exact x : {a.low, a.high}) {
      for (const Exact y : {b.low, b.high}) {
        ASSERT_TRUE((x + y).lies_in(a + b) && (x + y).lies_in(exact_sum(a, b))) << a << b;
        ASSERT_TRUE((x - y).lies_in(a - b)) << a << b;
        ASSERT_TRUE((x * y).lies_in(a * b) && (x * y).lies_in(exact_product(a, b))) << a << b;
        if (y.rounded() == 0) continue;
        ASSERT_TRUE((x / y).lies_in(a / b) && (x / y).lies_in(exact_quotient(a, b))) << a << b;
      }
    }
  }
}

TEST(Interval, ArithmeticLosesOnlyAFewUnitsInTheLastPlace) {
  EXPECT_LT((Interval(1) / 3).width(), 4e-16);
  EXPECT_LT((Interval(0.1) * 0.7 + 1).width(), 1e-15);
}

TEST(Interval, ExactResultsOfConstantsStayPoints) {
  EXPECT_EQ(exact_sum(exact_product(3, 0.25), -0.75), Interval(0));
  EXPECT_EQ(exact_quotient(3, 8), Interval(0.375));
  EXPECT_EQ(exact_quotient(1, 10), Interval(std::nextafter(0.1, 0), 0.1));
}

TEST(Interval, UnboundedEndsGiveNoNan) {
  EXPECT_EQ(Interval::whole() * Interval(0), Interval(0));
  EXPECT_EQ(Interval::whole() + Interval::whole(), Interval::whole());
  EXPECT_EQ(Interval(1, kInfinity) / Interval(1, kInfinity), Interval(0, kInfinity));
  EXPECT_TRUE((1 / Interval(0)).is_empty());
}

TEST(Interval, ExtendedDivisionKeepsOnlyTheRaysThatMeetTheInterval) {
  const Interval x = solve_product({-5, 0.5}, {-1, 1}, 3);
  EXPECT_EQ(x.low, -5);
  EXPECT_NEAR(x.high, -3, 1e-14);
  EXPECT_EQ(solve_product({-5, 5}, {0, 1}, {0, 1}), Interval(-5, 5));
}

TEST(FloatingPointScope, RoundsToNearestInsideAndRestoresTheHostsMode) {
  const volatile double tiny = 1e-30;
  std::fesetround(FE_UPWARD);
  volatile double inside = 0;
  {
    const FloatingPointScope scope;
    inside = 1 + tiny;
  }
  const volatile double outside = 1 + tiny;
  std::fesetround(FE_TONEAREST);
  EXPECT_TRUE(inside == 1);
  EXPECT_TRUE(outside > 1);
}

}  // namespace
}  // namespace rootbox::solver
