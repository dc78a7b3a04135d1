// The public function `solve` on systems whose roots are known in closed form.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "rootbox/solver.hpp"
#include "support/errors.hpp"

namespace rootbox {
namespace {

using Points = std::vector<std::vector<double>>;
using std::numbers::pi;

constexpr double kUnbounded = std::numeric_limits<double>::infinity();

// The expected points are rounded, so each side gets a unit in the last place or two.
bool holds(const Box& box, const std::vector<double>& point) {
  constexpr double kSlack = 4e-16;
  return std::ranges::equal(box, point, [](Range side, double x) {
    return side.low - kSlack * std::abs(x) <= x && x <= side.high + kSlack * std::abs(x);
  });
}

void expect_roots(const System& system, RootStatus status, const Points& points) {
  const Solution solution = solve(system);
  EXPECT_TRUE(solution.complete);
  ASSERT_EQ(solution.roots.size(), points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Root& root = solution.roots[i];
    EXPECT_EQ(root.status, status) << i;
    EXPECT_TRUE(holds(root.box, points[i])) << i << ": " << root.point[0];
    EXPECT_TRUE(holds(root.box, root.point)) << i;
    EXPECT_LT(root.box[0].high - root.box[0].low, status == RootStatus::unresolved ? 1e-3 : 1e-9);
  }
}

class Solve : public ::testing::Test {
 protected:
  void add_y() { y = system.unknown("y", -10, 10); }

  System system;
  Expression x = system.unknown("x", -10, 10);
  Expression y;
};

TEST_F(Solve, TwoCirclesMeetTwice) {
  add_y();
  system.require(square(x) + square(y) == 4);
  system.require(square(x - 2) + square(y - 2) == 4);
  expect_roots(system, RootStatus::unique, {{0, 2}, {2, 0}});
}

TEST_F(Solve, EveryZeroOfTheSineIsProvedOnce) {
  system.require(sin(x) == 0);
  expect_roots(system, RootStatus::unique,
               {{-3 * pi}, {-2 * pi}, {-pi}, {0}, {pi}, {2 * pi}, {3 * pi}});
}

TEST_F(Solve, RootsAMillionthApartStayTwo) {
  system.require((x - 1) * (x - 1 - 0x1p-20) == 0);
  expect_roots(system, RootStatus::unique, {{1}, {1 + 0x1p-20}});
}

TEST_F(Solve, ABezierLeafIsSolvedLikeAnyOtherTerm) {
  system.require(bezier({-3, -2.5, 2}, x) == 0);
  expect_roots(system, RootStatus::unique, {{-1}, {0.75}});
}

TEST_F(Solve, ARootOnTheDomainsEdgeIsABoundaryRoot) {
  system.require(square(x) == 100);
  expect_roots(system, RootStatus::boundary, {{-10}, {10}});
}

TEST_F(Solve, AnInequalityDropsARootOrMakesItABoundaryRoot) {
  system.require(square(x) == 2);
  System positive = system;
  positive.require(x >= 0);
  expect_roots(positive, RootStatus::unique, {{std::numbers::sqrt2}});
  system.require(pow(x, 3) >= 2 * sqrt(Expression(2)));
  expect_roots(system, RootStatus::boundary, {{std::numbers::sqrt2}});
}

TEST_F(Solve, AMultipleRootIsOneUnresolvedRoot) {
  system.require(pow(x, 3) - 3 * square(x) + 3 * x == 1);
  expect_roots(system, RootStatus::unresolved, {{1}});
}

TEST_F(Solve, ARootWhereThereIsNoDerivativeIsKept) {
  system.require(sqrt(x) == -x);
  expect_roots(system, RootStatus::unresolved, {{0}});
}

TEST_F(Solve, APoleIsNoRoot) {
  system.require(1 / x == 2);
  expect_roots(system, RootStatus::unique, {{0.5}});
}

TEST_F(Solve, AnOverConstrainedSystemKeepsOnlyCommonRoots) {
  system.require(square(x) == 4);
  system.require(pow(x, 3) == 8);
  expect_roots(system, RootStatus::unresolved, {{2}});
}

TEST(SolveWidely, AnUnboundedDomainIsSearchedWhole) {
  System system;
  const Expression x = system.unknown("x", -kUnbounded, kUnbounded);
  const Expression y = system.unknown("y", -kUnbounded, kUnbounded);
  system.require(square(x) + square(y) == 25);
  system.require(x * y == 12);
  expect_roots(system, RootStatus::unique, {{-4, -3}, {-3, -4}, {3, 4}, {4, 3}});
}

TEST_F(Solve, AnUnderConstrainedSystemGivesACoverOfItsCurve) {
  add_y();
  system.require(square(x) + square(y) == 4);
  const Solution solution = solve(system);
  EXPECT_TRUE(solution.complete && solution.roots.empty());
  for (int degrees = 0; degrees < 360; ++degrees) {
    const std::vector<double> point{2 * std::cos(degrees * pi / 180),
                                    2 * std::sin(degrees * pi / 180)};
    EXPECT_TRUE(std::ranges::any_of(solution.cover,
                                    [&](const CoverBox& c) { return holds(c.box, point); }));
  }
  for (const CoverBox& c : solution.cover) {
    ASSERT_NEAR(std::hypot(c.box[0].low, c.box[1].low), 2, 0.02);
  }
}

TEST_F(Solve, TheInnerBoxesOfADiscHaveNearlyItsArea) {
  add_y();
  system.require(square(x) + square(y) <= 4);
  double inner = 0;
  double all = 0;
  for (const CoverBox& c : solve(system).cover) {
    const double area = (c.box[0].high - c.box[0].low) * (c.box[1].high - c.box[1].low);
    inner += c.inner ? area : 0;
    all += area;
  }
  EXPECT_TRUE(inner < 4 * pi && 4 * pi < all);
  EXPECT_LT(all - inner, 0.1);
}

TEST_F(Solve, ACurveOfRootsInASquareSystemEndsAsIncomplete) {
  add_y();
  system.require(x == y);
  system.require(2 * x == 2 * y);
  const Solution solution = solve(system);
  EXPECT_FALSE(solution.complete);
  EXPECT_TRUE(
      std::ranges::any_of(solution.pending, [](const Box& box) { return holds(box, {3, 3}); }));
}

TEST_F(Solve, CancellingLosesNoRoot) {
  system.require(sin(100 * x) == 0);
  int polls = 0;
  Options options;
  options.cancelled = [&] { return ++polls > 100; };
  const Solution solution = solve(system, options);
  EXPECT_FALSE(solution.complete || solution.roots.empty());
  for (int k = -318; k <= 318; ++k) {
    const auto has_it = [&](const Box& box) { return holds(box, {k * pi / 100}); };
    EXPECT_TRUE(std::ranges::any_of(solution.pending, has_it) ||
                std::ranges::any_of(solution.roots, has_it, &Root::box))
        << k;
  }
}

// The roots are the pairs (a, b) pi / 20 with x + y = a pi / 20 and x - y = b pi / 20.
TEST_F(Solve, AnyNumberOfThreadsGivesTheSameRootsInTheSameOrder) {
  add_y();
  system.require(sin(20 * (x + y)) == 0);
  system.require(sin(20 * (x - y)) == 0);
  const Solution alone = solve(system);
  std::size_t count = 0;
  for (int a = -127; a <= 127; ++a) count += static_cast<std::size_t>(2 * (127 - std::abs(a)) + 1);
  ASSERT_EQ(alone.roots.size(), count);
  Options options;
  options.threads = 4;
  const Solution shared = solve(system, options);
  EXPECT_EQ(shared.stats.boxes, alone.stats.boxes);
  EXPECT_TRUE(std::ranges::equal(shared.roots, alone.roots, {}, &Root::point, &Root::point));
}

TEST_F(Solve, BadOptionsAreRefused) {
  Options options;
  options.tolerance = -1;
  EXPECT_THAT([&] { solve(system, options); }, testing::fails_with("tolerance"));
  EXPECT_THAT([] { solve(System()); }, testing::fails_with("no unknown"));
}

}  // namespace
}  // namespace rootbox
